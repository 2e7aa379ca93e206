//! Reads the options that say how something is drawn.

use crate::arguments::{Argument, FromArgument, Options, choices, read, read_options};
use crate::failure::Result;
use glyphfield::image::{Blend, Paint};
use glyphfield::render::{Effect, FieldSource, Hinting, Pictures, PixelMode, Ramp, RenderOptions, Sampling};
use glyphfield::text::Decoration;
use js_sys::Array;
use wasm_bindgen::prelude::*;

/// The ink, as on an HTML canvas.
const BLACK: [u8; 4] = [0, 0, 0, 255];
const SHADOW: [u8; 4] = [0, 0, 0, 128];

choices!(PixelMode {
    "grey" => Grey,
    "mono" => Mono,
    "rgb" => Rgb,
    "bgr" => Bgr,
    "vertical-rgb" => VerticalRgb,
    "vertical-bgr" => VerticalBgr,
});
choices!(Hinting { "none" => None, "light" => Light, "full" => Full, "font" => Font, "fallback" => Fallback });
choices!(Pictures { "auto" => Auto, "none" => None, "color" => Color, "all" => All });
choices!(FieldSource { "auto" => Auto, "adf" => Adf, "exact" => Exact });
choices!(Sampling { "auto" => Auto, "single" => Single, "adaptive" => Adaptive });
choices!(Ramp { "linear" => Linear, "gaussian" => Gaussian, "sigmoid" => Sigmoid });
choices!(Effect { "fill" => Fill, "outline" => Outline, "glow" => Glow, "shadow" => Shadow });
choices!(Blend { "over" => Over, "replace" => Replace });

/// A colour: red, green, blue and perhaps alpha.
impl FromArgument for [u8; 4] {
    fn from_argument(argument: Argument<'_>) -> Result<Self> {
        let values = argument.value.unchecked_ref::<Array>();
        if !Array::is_array(argument.value) || !(3..=4).contains(&values.length()) {
            return Err(argument.wrong_type("an array of three or four numbers"));
        }
        let name = format!("each of {}", argument.name);
        let mut color = BLACK;
        for (channel, value) in color.iter_mut().zip(values.iter()) {
            *channel = read(&name, &value)?;
        }
        Ok(color)
    }
}

pub fn render_options(options: &mut Options<'_>) -> Result<RenderOptions> {
    let mut render = RenderOptions::default();
    options.update("size", &mut render.size)?;
    options.update("transform", &mut render.transform)?;
    options.update("mode", &mut render.mode)?;
    options.update("hinting", &mut render.hinting)?;
    options.update("source", &mut render.source)?;
    options.update("sampling", &mut render.sampling)?;
    options.update("ramp", &mut render.ramp)?;
    options.update("outsideCutoff", &mut render.outside_cutoff)?;
    options.update("insideCutoff", &mut render.inside_cutoff)?;
    options.update("gamma", &mut render.gamma)?;
    options.update("embolden", &mut render.embolden)?;
    options.update("effect", &mut render.effect)?;
    options.update("effectSize", &mut render.effect_size)?;
    options.update("edgeContrast", &mut render.edge_contrast)?;
    options.update("darkening", &mut render.darkening)?;
    options.update("cutoffsFollowSize", &mut render.cutoffs_follow_size)?;
    options.update("dropoutControl", &mut render.dropout_control)?;
    options.update("pictures", &mut render.pictures)?;
    let mut palette = 0u32;
    options.update("palette", &mut palette)?;
    // No font has a palette at the highest index, so that stands for all beyond it.
    render.palette = palette.try_into().unwrap_or(u16::MAX);
    Ok(render)
}

fn paint(options: &mut Options<'_>) -> Result<Paint> {
    let mut paint = Paint::new(BLACK);
    options.update("color", &mut paint.color)?;
    options.update("blend", &mut paint.blend)?;
    options.update("linearLight", &mut paint.linear_light)?;
    Ok(paint)
}

/// How a glyph or a field is drawn.
pub struct ShapeStyle {
    pub render: RenderOptions,
    pub paint: Paint,
}

impl ShapeStyle {
    pub fn read(options: &JsValue) -> Result<Self> {
        read_options(options, |options| Ok(Self { render: render_options(options)?, paint: paint(options)? }))
    }
}

/// A decoration that has only a shadow.
struct Shadow(Decoration);

impl FromArgument for Shadow {
    fn from_argument(argument: Argument<'_>) -> Result<Self> {
        argument.options(|options| {
            let mut decoration = Decoration::default().with_shadow_color(SHADOW);
            options.update("color", &mut decoration.shadow_color)?;
            options.update("dx", &mut decoration.shadow_offset.x)?;
            options.update("dy", &mut decoration.shadow_offset.y)?;
            options.update("blur", &mut decoration.shadow_blur)?;
            Ok(Self(decoration))
        })
    }
}

/// How a layout is drawn. It already has its options for rendering.
pub struct TextStyle {
    pub decoration: Decoration,
    pub paint: Paint,
}

impl TextStyle {
    pub fn read(options: &JsValue) -> Result<Self> {
        read_options(options, |options| {
            let shadow = options.get("shadow")?;
            let mut decoration = shadow.map(|Shadow(decoration)| decoration).unwrap_or_default();
            options.update("underline", &mut decoration.underline)?;
            options.update("strikeThrough", &mut decoration.strike_through)?;
            Ok(Self { decoration, paint: paint(options)? })
        })
    }
}
