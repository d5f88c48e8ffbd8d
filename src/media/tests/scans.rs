//! TIFF and JPEG as scanners write them.

use super::*;

const END_OF_IMAGE: [u8; 2] = [0xff, 0xd9];

fn whole(path: &Path) -> Raster {
    verify(path, Kind::Image).unwrap();
    load_still(path, View::whole(probe(path, Kind::Image).unwrap().size.unwrap())).unwrap()
}

#[test]
fn a_tiff_with_jpeg_inside_has_its_colours() {
    let folder = Folder::new();
    folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 -pix_fmt rgb24 plain.tif"));
    for options in
        ["jpeg:95 -r 16", "jpeg:95 -r 48", "jpeg:r:95 -r 16", "jpeg:95 -t -w 48 -l 48", "lzw:2", "zip"]
    {
        let path = folder.run("tiffcp", &format!("-c {options} plain.tif a.tif"));
        assert_quarters(&whole(&path), [RED, GREEN, BLUE, WHITE]);
    }
    folder.run("tiffcp", "-c jpeg:95 -r 16 plain.tif a.tif");
    assert_quarters(&whole(&folder.run("tiffset", "-s 274 6 a.tif")), [BLUE, RED, WHITE, GREEN]);
}

#[test]
fn a_tiff_with_a_whole_jpeg_file_inside_is_read() {
    let folder = Folder::new();
    let jpeg = std::fs::read(folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 -q:v 2 a.jpg"))).unwrap();
    let (start, length) = (8 + 2 + 12 * 9 + 4, jpeg.len() as u32);
    let shape = [(256, 128), (257, 64), (258, 8), (259, 6), (262, 6)];
    let data = [(273, start), (277, 3), (279, length), (513, start)];
    let entry = |(tag, value): (u16, u32)| {
        [&tag.to_le_bytes()[..], &[4, 0, 1, 0, 0, 0], &value.to_le_bytes()].concat()
    };
    let tags = Vec::from_iter(shape.into_iter().chain(data).flat_map(entry));
    let file = [&b"II*\0\x08\0\0\0\x09\0"[..], &tags, &[0; 4], &jpeg].concat();
    assert_quarters(&whole(&folder.write("a.tif", &file)), [RED, GREEN, BLUE, WHITE]);
    assert!(probe(&folder.write("a.tif", &file[..file.len() - 60]), Kind::Image).is_err());
}

#[cfg(feature = "video")]
#[test]
fn a_fax_is_read_in_either_order_of_bits_and_has_its_shape() {
    let folder = Folder::new();
    folder.ffmpeg(
        "-f lavfi -i color=white:128x32,drawbox=0:0:61:15:black:fill -frames:v 1 -pix_fmt monow plain.tif",
    );
    let plain = whole(&folder.path("plain.tif"));
    assert_quarters(&plain, [0xff00_0000, WHITE, WHITE, WHITE]);
    for options in ["g4", "g4 -f lsb2msb", "g3", "g3:2d -f lsb2msb", "g3:fill -f lsb2msb", "none -f lsb2msb"]
    {
        let path = folder.run("tiffcp", &format!("-c {options} plain.tif a.tif"));
        assert!(whole(&path).pixels == plain.pixels, "{options}");
    }
    folder.run("tiffset", "-s 282 204 a.tif");
    assert_eq!(probe(&folder.run("tiffset", "-s 283 102 a.tif"), Kind::Image).unwrap().size, Some([128, 64]));
}

#[cfg(feature = "video")]
#[test]
fn a_tiff_of_plain_luma_and_chroma_has_the_range_that_it_states() {
    let folder = Folder::new();
    for (samples, levels) in
        [("87:96:223", "0 255 128 255 128 255"), ("91:100:211", "16 235 128 240 128 240")]
    {
        folder.ffmpeg(&format!("-f lavfi -i color=s=16x600,format=yuv420p,geq={samples} -frames:v 1 a.tif"));
        let path = folder.run("tiffset", &format!("-s 532 {levels} a.tif"));
        assert_near(whole(&path).pixels[0], 0xffdc_1e1e, 3);
    }
}

#[test]
fn premultiplied_alpha_in_a_tiff_is_not_multiplied_again() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i color=0x80000080:8x8,format=rgba -frames:v 1 a.tif");
    assert_near(whole(&folder.run("tiffset", "-s 338 1 1 a.tif")).pixels[0], 0x8080_0000, 1);
}

#[test]
fn the_later_pages_of_a_tiff_are_reported_but_not_its_thumbnail() {
    let folder = Folder::new();
    folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 -pix_fmt rgb24 page.tif"));
    let omissions = probe(&folder.run("tiffcp", "page.tif page.tif a.tif"), Kind::Image).unwrap().omissions;
    assert_eq!(omissions[0].message, "it has 2 pages, and the first is shown");
    assert_eq!(probe(&folder.run("tiffset", "-d 1 -s 254 1 a.tif"), Kind::Image).unwrap().omissions, []);
}

#[test]
fn a_jpeg_without_its_end_marker_is_shown_only_if_every_row_is_there() {
    let folder = Folder::new();
    folder.ffmpeg("-f lavfi -i testsrc2=64x48 -frames:v 1 -q:v 2 first.jpg");
    for options in ["", "-restart 1", "-restart 2B", "-progressive"] {
        folder.run("jpegtran", &format!("{options} -outfile a.jpg first.jpg"));
        let (intact, expected) = (std::fs::read(folder.path("a.jpg")).unwrap(), whole(&folder.path("a.jpg")));
        let unended = intact.strip_suffix(&END_OF_IMAGE).unwrap();
        assert!(whole(&folder.write("b.jpg", unended)).pixels == expected.pixels, "{options}");
        for length in 20..unended.len() - 4 {
            for padding in [0, 3000] {
                let cut = folder.write("b.jpg", [&unended[..length], &vec![0; padding]].concat());
                assert!(probe(&cut, Kind::Image).is_err(), "{options}: {length} of {}", unended.len());
            }
        }
    }
}

#[test]
fn a_jpeg_may_give_its_height_after_its_rows() {
    let folder = Folder::new();
    let path = folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 -q:v 2 a.jpg"));
    edit(&path, |bytes| {
        let frame = bytes.windows(2).position(|marker| marker == [0xff, 0xc0]).unwrap();
        bytes[frame + 5..frame + 7].fill(0);
        bytes.splice(bytes.len() - 2..bytes.len() - 2, [0xff, 0xdc, 0, 4, 0, 64]);
    });
    let picture = whole(&path);
    assert_eq!(picture.size, [128, 64]);
    assert_quarters(&picture, [RED, GREEN, BLUE, WHITE]);
}

#[test]
fn a_rare_coding_of_jpeg_is_refused_by_name() {
    let folder = Folder::new();
    folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 first.jpg"));
    folder.run("jpegtran", "-arithmetic -outfile a.jpg first.jpg");
    assert!(probe(&folder.path("a.jpg"), Kind::Image).unwrap_err().message.contains("arithmetic coding"));
}

#[test]
fn a_rare_kind_of_tiff_is_refused_by_name() {
    let folder = Folder::new();
    for (change, name) in [
        ("-s 262 8", "Lab colours"),
        ("-s 258 12", "12 bits a sample"),
        ("-s 259 34712", "JPEG 2000 compression"),
        ("-s 259 50000", "Zstandard compression"),
    ] {
        folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 -pix_fmt rgb24 -compression_algo raw a.tif"));
        let refusal = probe(&folder.run("tiffset", &format!("{change} a.tif")), Kind::Image).unwrap_err();
        assert_eq!(refusal.message, format!("this is a TIFF image with {name}, which mpn cannot read"));
        assert!(refusal.hint.unwrap().starts_with("convert it"));
    }
}

#[test]
fn a_jpeg_with_unequal_densities_has_its_shape() {
    let folder = Folder::new();
    let path = folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 -q:v 2 a.jpg"));
    for (unit, [across, down], size) in [
        (1, [200, 100], [128, 128]),
        (2, [40, 80], [256, 64]),
        (1, [200, 199], [128, 64]),
        (1, [200, 1], [128, 64]),
        (1, [0, 0], [128, 64]),
        (0, [2, 1], [128, 64]),
    ] {
        edit(&path, |bytes| bytes[13..18].copy_from_slice(&[unit, 0, across, 0, down]));
        let picture = whole(&path);
        assert_eq!(picture.size, size, "{across} by {down}");
        assert_quarters(&picture, [RED, GREEN, BLUE, WHITE]);
    }
}

#[test]
fn a_png_or_bmp_with_unequal_densities_has_its_shape() {
    let folder = Folder::new();
    let bmp = folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 a.bmp"));
    edit(&bmp, |bytes| bytes[38..46].copy_from_slice(&[8000_u32, 4000].map(u32::to_le_bytes).concat()));
    assert_eq!(whole(&bmp).size, [128, 128]);

    let png = folder.ffmpeg(&format!("{QUARTERS},setsar=2 -frames:v 1 a.png"));
    assert_eq!(whole(&png).size, [128, 64]);
    edit(&png, |bytes| {
        let chunk = bytes.windows(4).position(|name| name == b"pHYs").unwrap();
        bytes[chunk + 12] = 1;
        let mut checksum = flate2::Crc::new();
        checksum.update(&bytes[chunk..chunk + 13]);
        bytes[chunk + 13..chunk + 17].copy_from_slice(&checksum.sum().to_be_bytes());
    });
    assert_eq!(whole(&png).size, [128, 128]);
}
