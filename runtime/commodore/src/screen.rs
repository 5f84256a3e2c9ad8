//! The emulated machine as the program's console.

use basicc_abi::Error;
use basicc_abi::rules::Machine;
use basicc_c128::{C128, Model};
use basicc_charset::petscii;
use basicc_core::console::report_in_glyphs;
use basicc_core::{Console, Ending, Output, Result, Runtime, Stop};
use basicc_host::Host;

const RETURN: u8 = 13;
const CURSOR_RIGHT: u8 = 29;

pub(crate) struct Screen(pub C128);

pub(crate) fn cbm_attach(rt: &mut Runtime) {
    let model = if rt.manifest.console.machine == Machine::C64 { Model::C64 } else { Model::C128 };
    match C128::open(model, "basicc", &rt.settings, &mut rt.host) {
        Ok(machine) => rt.console = Box::new(Screen(machine)),
        Err(error) => rt.abandon(&error.to_string()),
    }
}

/// Runs a statement or function on the machine, which was attached when the program started.
pub(crate) fn on_machine<T>(
    rt: &mut Runtime,
    act: impl FnOnce(&mut C128, &mut Host) -> basicc_c128::Result<T>,
) -> Result<T> {
    let (Screen(machine), host) = rt.console_as().ok_or_else(|| Stop::Abandon("there is no machine".to_owned()))?;
    act(machine, host).map_err(stop)
}

fn stop(error: basicc_c128::Error) -> Stop {
    match error {
        basicc_c128::Error::IllegalQuantity | basicc_c128::Error::NoGraphicsArea => Error::IllegalArgument.into(),
        basicc_c128::Error::StringTooLong => Error::StringTooLong.into(),
        basicc_c128::Error::OutOfMemory => Error::OutOfMemory.into(),
        basicc_c128::Error::Input(error) => error.into(),
    }
}

impl Output for Screen {
    fn write(&mut self, host: &mut Host, codes: &[u8]) -> Result<()> {
        self.0.print(host, codes);
        Ok(())
    }

    fn new_line(&mut self, host: &mut Host) -> Result<()> {
        self.write(host, &[RETURN])
    }

    fn column(&self) -> usize {
        self.0.column().into()
    }

    fn gap(&self) -> u8 {
        CURSOR_RIGHT
    }
}

impl Console for Screen {
    fn read_line(&mut self, host: &mut Host) -> Result<Vec<u8>> {
        self.0.input_line(host).map_err(stop)
    }

    fn poll_key(&mut self, host: &mut Host) -> Result<Vec<u8>> {
        self.0.get(host).map(Vec::from_iter).map_err(stop)
    }

    fn report(&mut self, host: &mut Host, text: &[u8]) {
        if host.is_interactive() {
            self.write_lines(host, text).ok();
        } else {
            report_in_glyphs(host, text, |code| petscii::glyph(code, self.0.case()));
        }
    }

    fn has_screen(&self) -> bool {
        true
    }

    fn finish(&mut self, host: &mut Host, ending: Ending) -> Result<()> {
        let finished =
            if matches!(ending, Ending::Normal | Ending::Error) { self.0.finish(host) } else { self.0.close() };
        finished.map_err(|error| Stop::Abandon(error.to_string()))
    }
}
