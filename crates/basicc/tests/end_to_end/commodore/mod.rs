//! Compiled programs on Commodore's machines.

mod disks;
mod keywords;
mod pace;
mod screenshots;
mod sound;
mod terminal;
