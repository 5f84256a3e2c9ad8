//! The cipher of `SAVE "name",P`, whose keys are the coefficients of SIN and ATN.

use basicc_numbers::mbf_series_bytes;

const SINE_PERIOD: usize = 13;
const ARCTANGENT_PERIOD: usize = 11;

pub(super) fn decipher(bytes: &[u8]) -> Vec<u8> {
    let [sine, arctangent] = mbf_series_bytes();
    let plain = |(index, byte): (usize, &u8)| {
        let (long, short) = (SINE_PERIOD - index % SINE_PERIOD, ARCTANGENT_PERIOD - index % ARCTANGENT_PERIOD);
        (byte.wrapping_sub(short as u8) ^ sine[long - 1] ^ arctangent[short - 1]).wrapping_add(long as u8)
    };
    bytes.iter().enumerate().map(plain).collect()
}
