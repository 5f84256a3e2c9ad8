//! Keys on their way from a display's thread to the program.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::{Key, KeyChange, KeyPress};

/// Most programs never read scan codes, so only the latest are kept.
const MAX_CHANGES: usize = 16;

#[derive(Debug, Default)]
pub(crate) struct LiveKeys {
    state: Mutex<State>,
    arrival: Condvar,
}

#[derive(Debug, Default)]
struct State {
    typed: VecDeque<KeyPress>,
    held: Vec<Key>,
    changes: VecDeque<KeyChange>,
}

impl LiveKeys {
    pub(crate) fn type_key(&self, press: KeyPress) {
        self.state().typed.push_back(press);
        self.arrival.notify_all();
    }

    pub(crate) fn change(&self, change: KeyChange) {
        let mut state = self.state();
        match change {
            KeyChange::Pressed(key) if state.held.contains(&key) => return,
            KeyChange::Pressed(key) => state.held.push(key),
            KeyChange::Released(key) => state.held.retain(|&held| held != key),
        }
        if state.changes.len() == MAX_CHANGES {
            state.changes.pop_front();
        }
        state.changes.push_back(change);
    }

    pub(crate) fn take_typed(&self) -> Option<KeyPress> {
        self.state().typed.pop_front()
    }

    pub(crate) fn take_change(&self) -> Option<KeyChange> {
        self.state().changes.pop_front()
    }

    pub(crate) fn discard_typed(&self) {
        self.state().typed.clear();
    }

    pub(crate) fn held(&self) -> Vec<Key> {
        self.state().held.clone()
    }

    /// Waits until a key has been typed, for at most `timeout`.
    pub(crate) fn wait(&self, timeout: Duration) {
        drop(self.arrival.wait_timeout_while(self.state(), timeout, |state| state.typed.is_empty()));
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
