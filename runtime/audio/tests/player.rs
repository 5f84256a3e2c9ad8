use std::time::Duration;

use basicc_audio::{Outputs, Player, Source, samples_in, time_of};

#[derive(Default)]
struct Level {
    level: i16,
    rendered: u64,
    skipped: u64,
}

impl Source for Level {
    fn render(&mut self, samples: &mut [i16]) {
        samples.fill(self.level);
        self.rendered += samples.len() as u64;
    }

    fn skip(&mut self, samples: u64) {
        self.skipped += samples;
    }
}

#[test]
fn a_change_is_recorded_at_its_time() {
    let folder = tempfile::tempdir().unwrap();
    let wav = folder.path().join("out.wav");
    let outputs = Outputs { device: None, wav: Some(wav.clone()) };
    let mut player = Player::new(Level::default(), &outputs, Duration::ZERO).unwrap();
    player.at(Duration::from_millis(100), |source| source.level = 7);
    player.finish(Duration::from_millis(300)).unwrap();
    let samples: Vec<i16> = hound::WavReader::open(wav).unwrap().samples().map(Result::unwrap).collect();
    assert_eq!(samples, [vec![0; 4410], vec![7; 8820]].concat());
}

#[test]
fn nothing_is_rendered_for_nobody() {
    let mut player = Player::new(Level::default(), &Outputs::default(), Duration::ZERO).unwrap();
    assert_eq!(player.at(Duration::from_secs(10), |source| (source.rendered, source.skipped)), (0, 441_000));
}

#[test]
fn an_absent_device_is_silence() {
    let outputs = Outputs { device: Some("no-such-card".into()), wav: None };
    let mut player = Player::new(Level::default(), &outputs, Duration::ZERO).unwrap();
    assert_eq!(player.at(Duration::from_secs(1), |source| source.rendered + source.skipped), 44_100);
    player.finish(Duration::from_secs(1)).unwrap();
}

#[test]
fn a_device_is_fed_while_the_caller_is_away() {
    if !std::path::Path::new("/usr/share/alsa/alsa.conf").exists() {
        return eprintln!("skipped: this host has no ALSA");
    }
    let folder = tempfile::tempdir().unwrap();
    let raw = folder.path().join("out.raw");
    let outputs = Outputs { device: Some(format!("file:FILE={},FORMAT=raw", raw.display())), wav: None };
    let player = Player::new(Level { level: 0x0101, ..Level::default() }, &outputs, Duration::ZERO).unwrap();
    let heard = (0..2000).find_map(|_| {
        std::thread::sleep(Duration::from_millis(10));
        std::fs::read(&raw).ok().filter(|bytes| bytes.len() > 4000)
    });
    drop(player);
    assert!(heard.unwrap().iter().all(|&byte| byte == 1));
}

#[test]
fn a_bad_wav_path_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let outputs = Outputs { device: None, wav: Some(folder.path().join("absent/out.wav")) };
    let error = Player::new(Level::default(), &outputs, Duration::ZERO).err().unwrap();
    assert!(error.to_string().contains("absent/out.wav"));
}

#[test]
fn times_and_samples_agree() {
    assert!((0..100_000).step_by(7).all(|samples| samples_in(time_of(samples)) == samples));
}
