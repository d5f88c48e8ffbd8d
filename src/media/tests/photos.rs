//! HEIC and AVIF.

use super::*;

const SHADES: [u32; 4] = [0xffdc_1e1e, 0xff3c_c83c, 0xff28_3cdc, 0xffe6_e6e6];

fn boxed(name: &[u8; 4], content: &[u8]) -> Vec<u8> {
    [&(content.len() as u32 + 8).to_be_bytes()[..], name, content].concat()
}

fn numbers(values: &[u32]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

/// A HEIC of 120 by 100, from four tiles of 64 by 64 in the `SHADES`. `coding` is for FFmpeg, and
/// `properties` are boxes for the whole picture.
fn heic(folder: &Folder, coding: &str, properties: &[Vec<u8>]) -> PathBuf {
    let (mut configuration, mut items) = (Vec::new(), vec![vec![0, 0, 1, 1, 0, 120, 0, 100]]);
    for shade in SHADES {
        let source = format!("-f lavfi -i color={:#08x}:64x64,format=rgb24 -frames:v 1", shade & 0xff_ffff);
        let encoder = "-sws_flags accurate_rnd -c:v libx265 -x265-params log-level=error:qp=4:info=0";
        let movie = std::fs::read(folder.ffmpeg(&format!("{source} {encoder} {coding} a.mp4"))).unwrap();
        let content = |name: &[u8]| {
            let at = movie.windows(4).position(|window| window == name).unwrap();
            let length = u32::from_be_bytes(*movie[at - 4..].first_chunk().unwrap()) as usize;
            movie[at + 4..at - 4 + length].to_vec()
        };
        configuration = content(b"hvcC");
        items.push(content(b"mdat"));
    }
    let size = |width, height| boxed(b"ispe", &numbers(&[0, width, height]));
    let all_properties =
        [&[boxed(b"hvcC", &configuration), size(64, 64), size(120, 100)], properties].concat();
    let (mut names, mut places, mut associations) =
        (vec![0, 0, 0, 0, 0, 5], vec![0, 0, 0, 0, 0x44, 0, 0, 5], numbers(&[0, 5]));
    let brands = boxed(b"ftyp", b"heic\0\0\0\0mif1heic");
    let mut offset = brands.len() + 8;
    for (id, item) in (1..).zip(&items) {
        let kind = if id == 1 { b"grid\0" } else { b"hvc1\0" };
        names.extend(boxed(b"infe", &[&[2, 0, 0, 0, 0, id, 0, 0][..], kind].concat()));
        places.extend([&[0, id, 0, 0, 0, 1][..], &numbers(&[offset as u32, item.len() as u32])].concat());
        offset += item.len();
        let own: Vec<u8> = if id == 1 { (3..=all_properties.len() as u8).collect() } else { vec![1, 2] };
        associations.extend([&[0, id, own.len() as u8][..], &own].concat());
    }
    let description = [
        vec![0; 4],
        boxed(b"hdlr", &[&[0; 8][..], b"pict", &[0; 13]].concat()),
        boxed(b"pitm", &[0, 0, 0, 0, 0, 1]),
        boxed(b"iinf", &names),
        boxed(b"iloc", &places),
        boxed(b"iref", &[vec![0; 4], boxed(b"dimg", &[0, 1, 0, 4, 0, 2, 0, 3, 0, 4, 0, 5])].concat()),
        boxed(b"iprp", &[boxed(b"ipco", &all_properties.concat()), boxed(b"ipma", &associations)].concat()),
    ];
    let file = [brands, boxed(b"mdat", &items.concat()), boxed(b"meta", &description.concat())];
    folder.write("a.heic", [&file.concat()[..], b"\xff\xff\xff\xffwhat a phone appends"].concat())
}

fn whole(path: &Path) -> Raster {
    load_still(path, View::whole(probe(path, Kind::Image).unwrap().size.unwrap())).unwrap()
}

/// In reading order.
fn corners(picture: &Raster) -> [u32; 4] {
    let (width, count) = (picture.size[0] as usize, picture.pixels.len());
    [0, width - 1, count - width, count - 1].map(|index| picture.pixels[index])
}

#[test]
fn a_heic_has_its_colours_at_any_depth_matrix_and_range() {
    let folder = Folder::new();
    let full_709 = boxed(b"colr", b"nclx\0\x01\0\x0d\0\x01\x80");
    for (coding, properties) in [
        ("-pix_fmt yuv420p", vec![]),
        ("-pix_fmt yuvj420p", vec![]),
        ("-pix_fmt yuv420p10le -vf scale=out_color_matrix=bt2020 -colorspace bt2020nc", vec![]),
        ("-pix_fmt yuv422p10le -vf scale=out_color_matrix=bt709:out_range=pc", vec![full_709]),
        ("-pix_fmt yuv444p12le", vec![]),
    ] {
        let path = heic(&folder, coding, &properties);
        assert_eq!(identify(&path), Some(Kind::Image));
        let picture = whole(&path);
        assert_eq!((picture.size, picture.opaque), ([120, 100], true), "{coding}");
        for (index, &pixel) in picture.pixels.iter().enumerate() {
            assert_near(pixel, SHADES[index / 120 / 64 * 2 + index % 120 / 64], 4);
        }
    }
}

#[test]
fn a_heic_is_cropped_turned_and_mirrored_in_the_order_given() {
    let folder = Folder::new();
    let (turn, mirror) = (|quarters| boxed(b"irot", &[quarters]), |axis| boxed(b"imir", &[axis]));
    let aperture = |width, height, right: i32, down: i32| {
        boxed(b"clap", &numbers(&[width, 1, height, 1, right as u32, 1, down as u32, 1]))
    };
    for (properties, size, order) in [
        (vec![turn(1)], [100, 120], [1, 3, 0, 2]),
        (vec![turn(2)], [120, 100], [3, 2, 1, 0]),
        (vec![turn(3)], [100, 120], [2, 0, 3, 1]),
        (vec![mirror(0)], [120, 100], [2, 3, 0, 1]),
        (vec![turn(1), mirror(1)], [100, 120], [3, 1, 2, 0]),
        (vec![aperture(56, 40, 32, 20), turn(3)], [40, 56], [3, 1, 3, 1]),
        (vec![turn(1), aperture(36, 56, 32, -32)], [36, 56], [3, 3, 3, 3]),
    ] {
        let picture = whole(&heic(&folder, "-pix_fmt yuv420p", &properties));
        assert_eq!(picture.size, size);
        for (pixel, tile) in corners(&picture).into_iter().zip(order) {
            assert_near(pixel, SHADES[tile], 4);
        }
    }
}

#[test]
fn a_heic_in_display_p3_is_converted() {
    let folder = Folder::new();
    let profile = moxcms::ColorProfile::new_display_p3().encode().unwrap();
    for said in [[b"prof", &profile[..]].concat(), b"nclx\0\x0c\0\x0d\0\x06\0".to_vec()] {
        let picture = whole(&heic(&folder, "-pix_fmt yuv420p", &[boxed(b"colr", &said)]));
        assert_near(corners(&picture)[1], 0xff00_cb0b, 6);
    }
}

#[test]
fn a_damaged_heic_is_refused_or_shown_and_never_breaks_its_reader() {
    let folder = Folder::new();
    let aperture = boxed(b"clap", &numbers(&[56, 1, 40, 1, 32, 1, 20, 1]));
    let intact = std::fs::read(heic(&folder, "-pix_fmt yuv420p", &[aperture, boxed(b"irot", &[1])])).unwrap();
    let cut = folder.write("cut.heic", &intact[..intact.len() / 2]);
    assert_eq!(probe(&cut, Kind::Image).unwrap_err().message, "the file is cut short");
    let mut dice = fastrand::Rng::with_seed(3);
    for round in 0..crate::base::fuzzing::rounds(600) {
        let mut bytes = intact.clone();
        let at = dice.usize(..bytes.len());
        bytes[at] = [0, 0xff, bytes[at] ^ 1 << dice.u8(..8)][dice.usize(..3)];
        if let Err(error) = verify(&folder.write("damaged.heic", bytes), Kind::Image) {
            assert!(!error.message.contains("broke its decoder"), "round {round}");
        }
    }
}

#[test]
fn an_avif_keeps_its_tiles_turn_alpha_and_profile() {
    let folder = Folder::new();
    folder.ffmpeg(&format!("{QUARTERS},scale=256:128:flags=neighbor -frames:v 1 a.png"));
    let tiled = whole(&folder.run("avifenc", "-s 10 --min 0 --max 4 --grid 2x2 --irot 3 a.png a.avif"));
    assert_eq!(tiled.size, [128, 256]);
    assert_quarters(&tiled, [BLUE, RED, WHITE, GREEN]);

    folder.ffmpeg("-f lavfi -i color=red@0.5:64x64,format=rgba -frames:v 1 clear.png");
    for more in ["", "--premultiply", "-d 10"] {
        let path = folder.run("avifenc", &format!("-s 10 --min 0 --max 0 {more} clear.png a.avif"));
        assert!(!probe(&path, Kind::Image).unwrap().opaque);
        assert_near(whole(&path).pixels[0], 0x8080_0000, 3);
    }

    folder.ffmpeg("-f lavfi -i color=0x3cc83c:64x64,format=rgb24 -frames:v 1 green.png");
    folder.write("srgb.icc", moxcms::ColorProfile::new_srgb().encode().unwrap());
    folder.write("p3.icc", moxcms::ColorProfile::new_display_p3().encode().unwrap());
    for (options, expected) in
        [("--lossless --icc srgb.icc", SHADES[1]), ("--min 0 --max 0 --icc p3.icc", 0xff00_cb0b)]
    {
        let path = folder.run("avifenc", &format!("-s 10 {options} green.png a.avif"));
        assert_near(whole(&path).pixels[0], expected, 4);
    }
}

#[test]
fn an_animated_avif_gives_its_first_picture() {
    let folder = Folder::new();
    let path = folder.ffmpeg(&format!("{QUARTERS} -cpu-used 8 -pix_fmt yuv420p a.avif"));
    assert_quarters(&whole(&path), [RED, GREEN, BLUE, WHITE]);
}
