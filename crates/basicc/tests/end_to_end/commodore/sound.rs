//! What a compiled program writes to its WAV file. The chip's own tests measure waveforms, envelopes and the filter.

use crate::support::Sandbox;

const RATE: f64 = 44_100.0;

fn recorded(program: &str, flags: &str) -> Vec<i16> {
    let sandbox = Sandbox::with("p.bas", program);
    sandbox.basicc(&format!("run p.bas --wav p.wav {flags}")).assert().success();
    hound::WavReader::open(sandbox.path("p.wav")).unwrap().samples().map(Result::unwrap).collect()
}

/// In hertz, from the rises through zero between two times.
fn pitch(samples: &[i16], from: f64, to: f64) -> f64 {
    let part = &samples[(from * RATE) as usize..(to * RATE) as usize];
    let rises: Vec<_> = (1..part.len()).filter(|&at| part[at - 1] < 0 && part[at] >= 0).collect();
    (rises.len() - 1) as f64 * RATE / (rises[rises.len() - 1] - rises[0]) as f64
}

#[test]
fn notes_have_their_pitch_and_length_and_are_heard_out_after_end() {
    let samples = recorded("10 PLAY \"T2 O4 W A O5 A\"", "-d cbm7");
    assert!((pitch(&samples, 0.2, 1.1) / 440.0 - 1.0).abs() < 0.01);
    assert!((pitch(&samples, 1.4, 2.3) / 880.0 - 1.0).abs() < 0.01);
    // A whole note at TEMPO 16 is 73 frames.
    let frames = samples.len() as f64 / RATE * 60.0;
    assert!((frames - 146.0).abs() <= 2.0, "{frames}");
}

#[test]
fn a_c64_program_sounds_through_pokes_and_a_delay_loop() {
    let program = "10 S=54272:POKE S+24,15:POKE S+6,240:POKE S,50:POKE S+1,28:POKE S+4,17:FOR I=1 TO 850:NEXT";
    assert!((pitch(&recorded(program, "-d cbm2 --pace original"), 0.2, 0.9) / 440.0 - 1.0).abs() < 0.01);
}

#[test]
fn the_plus_4s_sound_has_its_own_scale() {
    assert!((pitch(&recorded("10 VOL 8:SOUND 1,770,60", "-d cbm35"), 0.2, 0.9) / 440.0 - 1.0).abs() < 0.01);
}
