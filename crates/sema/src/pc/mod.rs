//! The PC's statements that no table can describe.

mod addresses;
mod calibration;
mod events;
mod figures;

pub(crate) use events::event_source;
