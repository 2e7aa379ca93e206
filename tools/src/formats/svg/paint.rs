//! What a colour does to the ink.

/// Red, green, blue and alpha, from 0 to 1 and not premultiplied.
pub type Rgba = [f32; 4];

/// What paint does to the ink beneath it.
#[derive(Clone, Copy, PartialEq)]
pub enum Effect {
    Add,
    Cut,
    /// It is too faint to do either.
    Neither,
}

/// The quantity that makes ink where it is at least a half.
#[derive(Clone, Copy, PartialEq)]
pub enum Measure {
    Darkness,
    Luminance,
    /// The luminance of linear light, which a mask may ask for.
    LinearLuminance,
    Alpha,
}

impl Measure {
    /// Paint adds ink if it reaches a half on bare paper, and cuts it if it takes full ink below a half.
    pub fn effect(self, [red, green, blue, alpha]: Rgba) -> Effect {
        let luminance = |[red, green, blue]: [f32; 3]| 0.2125 * red + 0.7154 * green + 0.0721 * blue;
        let value = match self {
            Self::Darkness => 1.0 - luminance([red, green, blue]),
            Self::Luminance => luminance([red, green, blue]),
            Self::LinearLuminance => luminance([red, green, blue].map(to_linear)),
            Self::Alpha => 1.0,
        };
        if alpha * value >= 0.5 {
            Effect::Add
        } else if alpha * value + (1.0 - alpha) < 0.5 {
            Effect::Cut
        } else {
            Effect::Neither
        }
    }
}

pub fn rgba(color: usvg::Color, alpha: f32) -> Rgba {
    let [red, green, blue] = [color.red, color.green, color.blue].map(|level| f32::from(level) / 255.0);
    [red, green, blue, alpha]
}

pub fn to_linear(level: f32) -> f32 {
    use color::ColorSpace;
    color::Srgb::to_linear_srgb([level; 3])[0]
}

pub fn from_linear(level: f32) -> f32 {
    use color::ColorSpace;
    color::Srgb::from_linear_srgb([level; 3])[0]
}
