//! Decides whether a program gets the machine's screen.

use basicc_abi::{Function, functions as rt};
use basicc_hir::{Constant, Expr, ExprKind};

use crate::Checker;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ScreenUse {
    None,
    /// It clears, colours or places its text, and how fast it runs does not matter.
    Text,
    /// It draws or polls the keyboard, so it may count on the machine's speed.
    Live,
}

impl Checker<'_> {
    pub(crate) fn link_screen(&mut self) -> ScreenUse {
        let Some(screen) = self.dialect.console.machine.screen() else { return ScreenUse::None };
        let only_styles = |function| {
            [&rt::ep_text, &rt::ep_clear, &rt::ep_set_pair, &rt::ep_set_colour, &rt::ep_set_border].contains(&function)
        };
        let is_live = |function: &'static Function| {
            [&rt::key_text, &rt::key_real].contains(&function)
                || (!only_styles(function)
                    && std::iter::successors(function.needs, |part| part.needs).any(|part| part == screen))
        };
        let usage =
            if self.program.nodes().any(|node| matches!(node.kind, ExprKind::Runtime(called) if is_live(called))) {
                ScreenUse::Live
            } else if self.dialect.screen.always || self.has_control_codes() {
                ScreenUse::Text
            } else {
                return ScreenUse::None;
            };
        self.program.parts.push(screen);
        usage
    }

    fn has_control_codes(&self) -> bool {
        let is_control = |code: &u8| self.dialect.screen.control_codes.contains(code);
        let spells_control =
            |node: &Expr| matches!(node.as_constant(), Some(Constant::Text(text)) if text.iter().any(is_control));
        self.program.nodes().any(spells_control)
            || self.program.manifest.data.iter().any(|datum| datum.item.text.iter().any(is_control))
    }
}
