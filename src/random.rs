//! Seeded random numbers and smooth noise, by SplitMix64. They are the same on every machine.

/// Steele, Lea and Flood's SplitMix64.
#[derive(Clone, Debug)]
pub(crate) struct Random(pub u64);

impl Random {
    /// From 0 up to 1.
    pub fn share(&mut self) -> f32 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed >> 40) as f32 / (1 << 24) as f32
    }

    /// From -1 up to 1.
    pub fn signed(&mut self) -> f32 {
        2.0 * self.share() - 1.0
    }
}

/// Smooth noise from -1 to 1, with features about one unit wide. The coordinates are not negative.
pub(crate) fn noise(seed: u64, x: f32, y: f32) -> f32 {
    let corner = |right: u64, up: u64| {
        Random(Random(seed).share().to_bits() as u64 ^ (x as u64 + right) << 44 ^ (y as u64 + up) << 28)
            .signed()
    };
    let mix = |from: f32, to: f32, t: f32| from + (to - from) * t * t * (3.0 - 2.0 * t);
    let row = |up: u64| mix(corner(0, up), corner(1, up), x.fract());
    mix(row(0), row(1), y.fract())
}
