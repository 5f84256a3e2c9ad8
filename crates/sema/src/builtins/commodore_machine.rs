//! The statements and functions of Commodore's machines that take plain arguments. The machine narrows their ranges.

use basicc_abi::{Function, functions as rt};
use basicc_hir::{Expr, Type};

use super::Body::{self, Expand, Runtime};
use super::Parameter::{Any, Float, OptionalInt, OptionalText, Pointer, Text};
use super::commodore::{OPTIONAL_BYTE as OPTION, WORD};
use super::{Arguments, BYTE, Builtin, Parameter, function, runs, statement};
use crate::Checker;

const WIDE_OPTION: Parameter = OptionalInt(0, 0xFFFF);

pub(super) static TABLE: &[Builtin] = &[
    function("PEEK.cbm", &[WORD], gives(&rt::cbm_peek), "The byte at an address."),
    statement("POKE.cbm", &[WORD, BYTE], runs(&rt::cbm_poke), "Sets the byte at an address."),
    statement("WAIT.cbm", &[WORD, BYTE, OPTION], runs(&rt::cbm_wait), "Waits for bits at an address."),
    statement("BANK", &[BYTE], runs(&rt::cbm_bank), "Chooses the memory that PEEK, POKE and SYS see."),
    statement("SYS", &[WORD], Expand(|_, a| padded(&rt::cbm_sys, a)), "Calls machine code."),
    statement("SYS.registers", &[WORD, OPTION, OPTION, OPTION, OPTION], runs(&rt::cbm_sys), "Calls machine code."),
    function("USR.cbm", &[Float], Runtime(&rt::cbm_usr, Type::Single), "Calls the machine code at the USR vector."),
    function("POINTER", &[Pointer], Expand(|_, mut a| a.take()), "The address of a variable in bank 1."),
    function("JOY", &[BYTE], gives(&rt::cbm_joy), "A joystick's direction, plus 128 for its button."),
    function("POT", &[BYTE], gives(&rt::cbm_pot), "A paddle's position. None is plugged in."),
    function("PEN.cbm", &[BYTE], gives(&rt::cbm_pen), "The light pen's position. None is plugged in."),
    statement("WINDOW.cbm", &[BYTE, BYTE, BYTE, BYTE, OPTION], runs(&rt::cbm_window), "Confines text to a window."),
    function("RWINDOW", &[BYTE], gives(&rt::cbm_rwindow), "The size of the window or the screen."),
    statement("COLOR.cbm", &[BYTE, BYTE, OPTION], runs(&rt::cbm_color), "Sets a colour source."),
    statement("COLOR.luminance", &[BYTE, BYTE, OPTION], runs(&rt::cbm_color_with_luminance), "Sets a colour source."),
    function("RCLR", &[BYTE], gives(&rt::cbm_rclr), "The colour of a source."),
    function("RLUM", &[BYTE], gives(&rt::cbm_rlum), "The luminance of a source."),
    function("RGR", &[Any], Expand(graphic_mode), "The graphic mode."),
    statement("SCNCLR", &[OPTION], runs(&rt::cbm_scnclr), "Clears a screen."),
    statement("CHAR", &[OPTION, BYTE, BYTE, OptionalText, OPTION], runs(&rt::cbm_char), "Writes text at a place."),
    statement("WIDTH.cbm", &[BYTE], runs(&rt::cbm_width), "Makes lines one or two pixels wide."),
    statement("SCALE", &[BYTE], Expand(|_, a| padded(&rt::cbm_scale, a)), "Turns scaling on or off."),
    statement("SCALE", &[BYTE, WORD, WORD], runs(&rt::cbm_scale), "The same, with the screen's size in new units."),
    function("RDOT", &[BYTE], gives(&rt::cbm_rdot), "The pixel cursor's place, or the source there."),
    statement(
        "SPRITE",
        &[BYTE, OPTION, OPTION, OPTION, OPTION, OPTION, OPTION],
        runs(&rt::cbm_sprite),
        "Sets a sprite up.",
    ),
    function("RSPRITE", &[BYTE, BYTE], gives(&rt::cbm_rsprite), "One of a sprite's settings."),
    function("RSPPOS", &[BYTE, BYTE], gives(&rt::cbm_rsppos), "A sprite's place or speed."),
    statement("SPRCOLOR", &[OPTION, OPTION], runs(&rt::cbm_sprcolor), "Sets the colours that sprites share."),
    function("RSPCOLOR", &[BYTE], gives(&rt::cbm_rspcolor), "A colour that sprites share."),
    function("BUMP", &[BYTE], gives(&rt::cbm_bump), "The sprites that have collided since it was last read."),
    statement("PLAY.cbm", &[Text], runs(&rt::cbm_play), "Plays notes."),
    statement("SOUND.sid", SOUND, runs(&rt::cbm_sound), "Plays a tone or a sweep."),
    statement("SOUND.ted", &[BYTE, WORD, WORD], runs(&rt::cbm_ted_sound), "Plays a tone or noise."),
    statement("VOL", &[BYTE], runs(&rt::cbm_vol), "Sets the volume."),
    statement("TEMPO", &[BYTE], runs(&rt::cbm_tempo), "Sets PLAY's speed."),
    statement("ENVELOPE", ENVELOPE, runs(&rt::cbm_envelope), "Defines one of PLAY's instruments."),
    statement("FILTER", &[WIDE_OPTION, OPTION, OPTION, OPTION, OPTION], runs(&rt::cbm_filter), "Sets PLAY's filter."),
];

const SOUND: &[Parameter] = &[BYTE, WORD, WORD, OPTION, WIDE_OPTION, WIDE_OPTION, OPTION, WIDE_OPTION];
const ENVELOPE: &[Parameter] = &[BYTE, OPTION, OPTION, OPTION, OPTION, OPTION, WIDE_OPTION];

const fn gives(function: &'static Function) -> Body {
    Runtime(function, Type::Integer)
}

/// Calls a function with the rest of its arguments left out.
fn padded(function: &'static Function, mut arguments: Arguments) -> Expr {
    Expr::runtime(function, function.parameters.iter().map(|_| arguments.take()).collect::<Vec<_>>(), Type::Nothing)
}

fn graphic_mode(_: &mut Checker<'_>, mut arguments: Arguments) -> Expr {
    Expr::bind([arguments.take()], Expr::runtime(&rt::cbm_rgr, [], Type::Integer))
}
