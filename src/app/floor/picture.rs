//! The picture of the hall that lies under the plan.

use std::path::{Path, PathBuf};

use eframe::egui::{ColorImage, Context, TextureHandle, TextureOptions};

use crate::app::document::Document;
use crate::app::widgets::Memo;
use crate::model::{Floor, Footprint, Picture, Point, Size, limits};
use crate::support::disk::{self, DiskError, MEGABYTE};

const MOST_BYTES: u64 = 100 * MEGABYTE;
/// In pixels. A larger one is shrunk.
const LONGEST_SIDE: usize = 4096;

#[derive(Debug, thiserror::Error)]
pub enum PictureError {
    #[error("The picture of the hall is not shown. {0}")]
    Disk(#[from] DiskError),
    #[error(
        "{file} cannot be read as a picture ({cause}). Save it as PNG or JPEG, and choose it again."
    )]
    Unreadable { file: String, cause: String },
}

#[derive(Default)]
pub struct PictureCache(Memo<PathBuf, Result<TextureHandle, PictureError>>);

fn folder(document: &Document) -> Option<&Path> {
    document.home()?.path.parent()
}

fn load(ctx: &Context, path: &Path) -> Result<TextureHandle, PictureError> {
    let decoded = image::load_from_memory(&disk::read(path, MOST_BYTES)?);
    let mut picture = decoded.map_err(|error| PictureError::Unreadable {
        file: disk::file_name(path),
        cause: error.to_string().trim_end_matches('.').into(),
    })?;
    let longest = ctx.input(|input| input.max_texture_side).min(LONGEST_SIDE) as u32;
    if picture.width().max(picture.height()) > longest {
        picture = picture.thumbnail(longest, longest);
    }
    let size = [picture.width() as usize, picture.height() as usize];
    let pixels = ColorImage::from_rgba_unmultiplied(size, &picture.into_rgba8());
    Ok(ctx.load_texture("hall", pixels, TextureOptions::LINEAR))
}

impl PictureCache {
    pub fn get(
        &mut self,
        ctx: &Context,
        document: &Document,
        picture: &Picture,
    ) -> &Result<TextureHandle, PictureError> {
        let path = folder(document)
            .unwrap_or(Path::new(""))
            .join(&picture.file);
        self.0.get(path.clone(), || load(ctx, &path))
    }

    /// A first picture fills the floor. One that replaces another takes its width and its place.
    pub fn choose(
        &mut self,
        ctx: &Context,
        document: &mut Document,
        path: &Path,
    ) -> Result<(), PictureError> {
        let pixels = load(ctx, path)?.size().map(|side| side as f64);
        *self = Self::default();
        let relative = folder(document).and_then(|folder| path.strip_prefix(folder).ok());
        let file = relative.unwrap_or(path).to_string_lossy().into_owned();
        document.edit("picture", |network| {
            if let Some(floor) = &mut network.floor {
                let Footprint { at, size } = first_footprint(floor, pixels);
                floor.picture = Some(Picture { file, at, size });
            }
        });
        Ok(())
    }
}

fn first_footprint(floor: &Floor, pixels: Size) -> Footprint {
    let (corner, scale) = match &floor.picture {
        Some(old) => (old.footprint().low(), old.size[0] / pixels[0]),
        None => (
            [0.0; 2],
            (floor.size[0] / pixels[0]).min(floor.size[1] / pixels[1]),
        ),
    };
    Footprint::between(
        corner,
        [0, 1].map(|axis| corner[axis] + scale * pixels[axis]),
    )
}

pub fn span([one, other]: [Point; 2]) -> f64 {
    (one[0] - other[0]).hypot(one[1] - other[1])
}

/// So that two points of it lie this far apart. The first stays. `None` where that makes it too small or too large.
pub fn rescaled(old: Footprint, points: [Point; 2], length: f64) -> Option<Footprint> {
    let factor = length / span(points);
    let new = Footprint {
        at: [0, 1].map(|axis| points[0][axis] + factor * (old.at[axis] - points[0][axis])),
        size: old.size.map(|side| factor * side),
    };
    let fits = |axis: usize| {
        (1.0..=limits::FLOOR).contains(&new.size[axis]) && new.at[axis].abs() <= limits::FLOOR
    };
    (fits(0) && fits(1)).then_some(new)
}
