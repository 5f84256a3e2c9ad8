//! Functions in a program whose DEFINT runs.
//!
//! The name gets its type when the DEF runs, but the parameters and the body get theirs at each call. So one DEF is a
//! procedure for each type of its name and each setting that a call can have.

use basicc_diagnostics::Span;
use basicc_hir::{Action, LineId};
use basicc_syntax::{self as ast, Name, Spanned};

use super::Scope;
use crate::Checker;
use crate::fault::Fault;

impl Checker<'_> {
    pub(super) fn declare_instances(
        &mut self,
        name: &Spanned<Name>,
        parameters: &[ast::Parameter],
        has_body: bool,
        site: (LineId, Span),
    ) {
        let Some(reach) = self.settings.reach() else { return };
        let (at_definition, at_calls) = (reach.at(site).unwrap_or_default(), reach.for_functions.clone());
        let mut names = Vec::new();
        for setting in at_definition {
            self.adopt(setting);
            let suffix = Some(self.names.default_types.suffix_of(&self.own_name(&name.value)));
            let typed = Name { suffix, ..name.value.clone() };
            names.extend((!names.contains(&typed)).then_some(typed));
        }
        let mut instances = Vec::new();
        for value in names {
            for &setting in &at_calls {
                self.adopt(setting);
                instances.push(self.heading(
                    &Spanned { value: value.clone(), span: name.span },
                    parameters,
                    has_body,
                    site.0,
                ));
            }
        }
        self.functions.instances.insert(name.span, instances);
    }

    pub(super) fn define_instances(&mut self, name: &Spanned<Name>, body: Option<&ast::Expr>, span: Span) {
        let instances = self.functions.instances.remove(&name.span).unwrap_or_default();
        let Some(instances) = self.attempt(|_| instances.into_iter().collect::<Result<Vec<_>, Fault>>()) else {
            return;
        };
        self.for_each_setting(|checker| {
            let key = checker.function_key(&name.value);
            instances
                .iter()
                .find(|instance| instance.key == key)
                .into_iter()
                .for_each(|instance| checker.bind(instance));
            Ok(())
        });
        let end = self.new_label();
        self.emit(Action::Jump(end));
        for definition in instances {
            self.adopt(definition.setting);
            self.place(self.program.procedures[definition.procedure].entry);
            let ty = definition.key.ty;
            self.functions.open.push(Scope {
                definition,
                result: None,
                outer_types: self.names.variable_types.clone(),
            });
            self.attempt(|checker| checker.one_line_body(body, ty, span));
            self.pop_function();
        }
        self.place(end);
    }
}
