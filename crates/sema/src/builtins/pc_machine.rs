//! The PC's graphics, sound, events, memory and ports. The statements that start with a point are in `crate::pc`.

use basicc_abi::EventKind::{self, Absent, Key, Play, Timer};
use basicc_abi::Trapping::{self, Off, On, Stopped};
use basicc_abi::{Error, functions as rt};
use basicc_hir::{Expr, Type};

use super::Body::{Expand, Runtime};
use super::Parameter::{Elements, Float, Int, Number, OptionalInt, Text, Variable, Word};
use super::{Arguments, Builtin, Parameter, assignment, function, omitted, runs, statement};

const INTEGER: Parameter = Int(i16::MIN as i64, i16::MAX as i64);
const LONG: Parameter = Int(i32::MIN as i64, i32::MAX as i64);
const OPTIONAL: Parameter = OptionalInt(i32::MIN as i64, i32::MAX as i64);

pub(super) static TABLE: &[Builtin] = &[
    statement("DRAW", &[Text], runs(&rt::pc_draw), "Draws by a string of commands."),
    function("POINT", &[Float, Float], Runtime(&rt::pc_point, Type::Integer), "A pixel's colour, or -1."),
    function("POINT", &[INTEGER], Runtime(&rt::pc_pen, Type::Single), "A coordinate of the last point drawn."),
    function("PMAP", &[Float, INTEGER], Runtime(&rt::pc_pmap, Type::Single), "Maps WINDOW's coordinates or pixels."),
    statement("VIEW", &[], runs(&rt::pc_reset_view), "Makes the whole screen the viewport."),
    statement("WINDOW", &[], runs(&rt::pc_reset_window), "Makes coordinates count pixels."),
    statement("PALETTE", &[], runs(&rt::pc_reset_palette), "Restores the mode's own colours."),
    statement("PALETTE", &[INTEGER, LONG], runs(&rt::pc_palette), "Sets the colour that an attribute shows as."),
    statement("PALETTE USING", &[Elements], Expand(|_, a| palette_using(a)), "Sets them all from an array."),
    statement("PCOPY", &[INTEGER, INTEGER], runs(&rt::pc_pcopy), "Copies one page of the screen to another."),
    statement(
        "SOUND",
        &[INTEGER, Float],
        runs(&rt::pc_sound),
        "Sounds a frequency, for ticks of which 18.2 make a second.",
    ),
    statement("PLAY", &[Text], runs(&rt::pc_play), "Plays a string of notes."),
    function("PLAY", &[Number], Expand(|_, a| notes_left(a)), "The notes that are left in the background."),
    statement("SLEEP", &[OPTIONAL], runs(&rt::pc_sleep), "Waits for some seconds, a key or an event."),
    statement("DEF SEG", &[], Expand(|_, _| data_segment()), "Chooses the segment of the program's variables."),
    assignment("DEF SEG", &[Word], runs(&rt::pc_def_seg), "Chooses the segment for PEEK, POKE, BSAVE and BLOAD."),
    function("PEEK.pc", &[Word], Runtime(&rt::pc_peek, Type::Integer), "The byte at an offset."),
    statement("POKE.pc", &[Word, Word], runs(&rt::pc_poke), "Sets the byte at an offset."),
    statement("BSAVE", &[Text, Word, Word], runs(&rt::pc_bsave), "Writes memory to a file."),
    statement("BLOAD", &[Text, OPTIONAL], runs(&rt::pc_bload), "Reads a file that BSAVE wrote into memory."),
    function("INP.pc", &[Word], Runtime(&rt::pc_inp, Type::Integer), "The byte at a port."),
    statement("OUT.pc", &[Word, Word], runs(&rt::pc_out), "Sends a byte to a port."),
    statement("WAIT.pc", &[Word, Word, OPTIONAL], runs(&rt::pc_wait), "Waits for bits at a port."),
    function(
        "VARPTR.pc",
        &[Variable],
        Expand(|c, mut a| c.address_part(&rt::pc_offset_of, a.take())),
        "A variable's offset in its segment.",
    ),
    function(
        "VARSEG",
        &[Variable],
        Expand(|c, mut a| c.address_part(&rt::pc_segment_of, a.take())),
        "A variable's segment.",
    ),
    function("SADD", &[Variable], Expand(|c, mut a| c.address_of_characters(a.take())), "Where a string's bytes are."),
    function("VARPTR$", &[Variable], Expand(|c, mut a| c.pointer_to(a.take())), "A variable, for DRAW and PLAY."),
    function("STICK", &[Int(0, 3)], Expand(|_, a| no_device(a)), "0, since there is no joystick."),
    function("STRIG", &[Int(0, 7)], Expand(|_, a| no_device(a)), "0, since there is no joystick."),
    function("PEN", &[Int(0, 9)], Expand(|_, a| no_device(a)), "0, since there is no light pen."),
];

macro_rules! switches {
    ($($word:literal $parameters:tt $kind:ident),*) => { &[$(
        statement(concat!($word, " ON"), &$parameters, Expand(|_, a| trap($kind, On, a)), "Traps the event."),
        statement(concat!($word, " OFF"), &$parameters, Expand(|_, a| trap($kind, Off, a)), "Ignores it."),
        statement(concat!($word, " STOP"), &$parameters, Expand(|_, a| trap($kind, Stopped, a)), "Keeps it for later."),
    )*] };
}

pub(super) static SWITCHES: &[Builtin] = switches!(
    "TIMER" [] Timer, "PLAY" [] Play, "KEY.pc" [INTEGER] Key,
    "STRIG" [OPTIONAL] Absent, "COM" [INTEGER] Absent, "PEN" [] Absent, "UEVENT" [] Absent
);

fn trap(kind: EventKind, trapping: Trapping, mut arguments: Arguments) -> Expr {
    let arguments = [Expr::int(kind as i64), arguments.take(), Expr::int(trapping as i64)];
    Expr::runtime(&rt::pc_trap_event, arguments, Type::Nothing)
}

/// The colours are INTEGERs or LONGs.
fn palette_using(mut arguments: Arguments) -> Expr {
    let array = arguments.take().operands;
    match array.get(2).and_then(Expr::as_int) {
        Some(2 | 4) => Expr::runtime(&rt::pc_palette_using, array, Type::Nothing),
        _ => Expr::fail(Error::IllegalArgument, Type::Nothing),
    }
}

fn notes_left(mut arguments: Arguments) -> Expr {
    Expr::bind([arguments.take()], Expr::runtime(&rt::pc_notes_left, [], Type::Integer))
}

fn data_segment() -> Expr {
    Expr::runtime(&rt::pc_def_seg, [omitted()], Type::Nothing)
}

fn no_device(mut arguments: Arguments) -> Expr {
    Expr::bind([arguments.take()], Expr::int(0))
}
