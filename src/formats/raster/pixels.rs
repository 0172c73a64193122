//! From a pixel's channels to one value.

use super::options::{Channel, Encoding, Options, Sample};
use super::source::NoData;
use crate::formats::FileProblem;

/// The channels of a pixel: grey or red, green and blue first, and alpha next.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub sample: Sample,
    pub channels: usize,
    pub color: bool,
    pub alpha: bool,
    /// Whether the colours are stored times alpha.
    pub is_premultiplied: bool,
}

impl Layout {
    /// Grey, grey and alpha, RGB or RGBA.
    pub fn of_image(sample: Sample, channels: usize) -> Self {
        Self {
            sample,
            channels,
            color: channels >= 3,
            alpha: channels.is_multiple_of(2),
            is_premultiplied: false,
        }
    }
}

#[derive(Clone)]
pub(super) struct Pixels {
    pub layout: Layout,
    alpha: Option<usize>,
    channel: Option<usize>,
    encoding: Option<Encoding>,
    nodata: NoData,
    as_mask: bool,
    seen: Seen,
}

/// Counts of the pixels that were read as grey.
#[derive(Clone, Default)]
struct Seen {
    visible: usize,
    lit: usize,
    transparent: usize,
    colored: usize,
    /// Pixels whose red is what that encoding has for heights found on Earth.
    like_terrain_rgb: usize,
    like_terrarium: usize,
}

impl Pixels {
    pub fn new(
        layout: Layout,
        declared: Option<f64>,
        options: &Options,
    ) -> Result<Self, FileProblem> {
        if is_packed(options.encoding) && !(layout.color && layout.sample == Sample::U8) {
            return Err(not_packed());
        }
        let alpha = layout.alpha.then_some(if layout.color { 3 } else { 1 });
        let channel = match options.channel {
            Some(Channel::Alpha) => Some(alpha.ok_or_else(|| {
                FileProblem::new("the image has no alpha channel")
                    .hint("leave out `channel: alpha`")
            })?),
            Some(channel) if layout.color => Some(channel as usize),
            _ => options.band.filter(|&band| band < layout.channels),
        };
        Ok(Self {
            layout,
            alpha: alpha.filter(|_| options.channel.is_none()),
            channel,
            encoding: options.encoding,
            nodata: NoData::new(declared, options.nodata),
            as_mask: options.as_mask,
            seen: Seen::default(),
        })
    }

    /// A copy that has seen nothing, for another thread.
    pub fn fresh(&self) -> Self {
        Self { seen: Seen::default(), ..self.clone() }
    }

    /// Adds what such a copy saw.
    pub fn absorb(&mut self, Self { seen: other, .. }: &Self) {
        let seen = &mut self.seen;
        seen.visible += other.visible;
        seen.lit += other.lit;
        seen.transparent += other.transparent;
        seen.colored += other.colored;
        seen.like_terrain_rgb += other.like_terrain_rgb;
        seen.like_terrarium += other.like_terrarium;
    }

    /// Converts a run of pixels, given as interleaved channels.
    pub fn convert(&mut self, channels: &[f64], values: &mut [f32]) {
        if self.layout.channels == 1 {
            for (value, &stored) in values.iter_mut().zip(channels) {
                *value = self.nodata.apply(stored);
            }
            return;
        }
        let opaque = self.layout.sample.full_scale()[1];
        for (value, pixel) in values.iter_mut().zip(channels.chunks_exact(self.layout.channels)) {
            let opacity = self.alpha.map_or(1.0, |alpha| pixel[alpha] / opaque);
            *value = if opacity == 0.0 {
                self.seen.transparent += 1;
                if self.as_mask { 0.0 } else { f32::NAN }
            } else {
                let stored = self.value(pixel);
                self.nodata.apply(match (self.as_mask, self.layout.is_premultiplied) {
                    (true, false) => stored * opacity.min(1.0),
                    (false, true) => stored / opacity.min(1.0),
                    _ => stored,
                })
            };
        }
    }

    fn value(&mut self, pixel: &[f64]) -> f64 {
        if let Some(channel) = self.channel {
            return pixel[channel];
        }
        let [red, green, blue] = [0, 1, 2].map(|i| pixel[if self.layout.color { i } else { 0 }]);
        match self.encoding {
            Some(Encoding::TerrainRgb) => (red * 65_536.0 + green * 256.0 + blue) / 10.0 - 10_000.0,
            Some(Encoding::Terrarium) => red * 256.0 + green + blue / 256.0 - 32_768.0,
            // Centimetres as a signed 24-bit number, whose lowest is the void.
            Some(Encoding::Gsi) if [red, green, blue] == [128.0, 0.0, 0.0] => f64::NAN,
            Some(Encoding::Gsi) => {
                let high = if red < 128.0 { red } else { red - 256.0 };
                (high * 65_536.0 + green * 256.0 + blue) / 100.0
            }
            Some(Encoding::Grey) | None => {
                let seen = &mut self.seen;
                // Lossy compression tints grey by a level or two.
                let tint = self.layout.sample.full_scale()[1] / 100.0;
                seen.visible += 1;
                seen.lit += usize::from(red + green + blue > 0.0);
                seen.colored += usize::from((red - green).abs().max((blue - green).abs()) > tint);
                seen.like_terrain_rgb += usize::from(red <= 2.0);
                seen.like_terrarium += usize::from((85.0..=162.0).contains(&red));
                // Rec. 709 luma, in a form that keeps grey exact.
                green + 0.2126 * (red - green) + 0.0722 * (blue - green)
            }
        }
    }

    pub fn warnings(&self) -> Vec<FileProblem> {
        let seen = &self.seen;
        if self.as_mask && seen.transparent > 0 && seen.visible > 0 && seen.lit == 0 {
            return vec![
                FileProblem::new("the mask is all zero: it is black paint on a transparent ground")
                    .hint("read the paint's opacity with `channel: alpha`"),
            ];
        }
        if self.encoding.is_some() || seen.colored * 100 <= seen.visible {
            return Vec::new();
        }
        let warning =
            FileProblem::new("this is a colour image, and its brightness was read as grey");
        let warning = match seen.visible {
            _ if self.as_mask || self.layout.sample != Sample::U8 => warning,
            all if all == seen.like_terrain_rgb => {
                warning.hint("its colours look like `encoding: terrain_rgb`, or Japan's `encoding: gsi`")
            }
            all if all == seen.like_terrarium => {
                warning.hint("its colours look like `encoding: terrarium`")
            }
            _ => warning
                .hint("a web map tile needs `encoding: terrain_rgb`, `encoding: terrarium` or `encoding: gsi`"),
        };
        vec![
            warning
                .hint("`channel: red` reads one channel; `encoding: grey` accepts the brightness"),
        ]
    }
}

pub(super) fn is_packed(encoding: Option<Encoding>) -> bool {
    matches!(encoding, Some(Encoding::TerrainRgb | Encoding::Terrarium | Encoding::Gsi))
}

pub(super) fn not_packed() -> FileProblem {
    FileProblem::new("this encoding needs an 8-bit colour image, and the file is none")
        .hint("leave out `encoding:`")
}
