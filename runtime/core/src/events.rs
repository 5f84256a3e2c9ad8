//! Handlers that are called like a GOSUB, between statements.
//!
//! The machine decides what is due. The core only knows which handlers are still running: one is over when the GOSUB
//! depth is back to what it was, however its RETURN was written.

use crate::{Result, Runtime};

/// Looks for an event whose handler should run now.
pub type EventSource = fn(&mut Runtime) -> Result<Option<Event>>;

#[derive(Clone, Copy, Debug)]
pub struct Event {
    /// The machine's own number for what happened.
    pub kind: u32,
    /// The number that compiled code gave the handler when it set it.
    pub handler: i64,
}

#[derive(Default)]
pub struct Events {
    source: Option<EventSource>,
    /// Each with the GOSUB depth at which it was taken.
    running: Vec<(Event, i64)>,
}

impl Events {
    /// Asks `source` before every statement, until CLR or RUN.
    pub fn watch(&mut self, source: EventSource) {
        self.source = Some(source);
    }

    /// The events whose handlers have not yet returned.
    pub fn running(&self) -> impl Iterator<Item = Event> {
        self.running.iter().map(|&(event, _)| event)
    }
}

pub(crate) fn event_poll(rt: &mut Runtime, depth: i64) -> Result<bool> {
    let Some(source) = rt.events.source else { return Ok(false) };
    while rt.events.running.pop_if(|(_, taken_at)| *taken_at >= depth).is_some() {}
    let event = source(rt)?;
    rt.events.running.extend(event.map(|event| (event, depth)));
    Ok(event.is_some())
}

pub(crate) fn event_handler(rt: &mut Runtime) -> i64 {
    rt.events.running.last().map_or(0, |(event, _)| event.handler)
}
