//! SVG as editors write it.

use super::*;

const HTML: &str = r#"xmlns="http://www.w3.org/1999/xhtml""#;

/// A drawing of 200 by 100, and what is said to be missing from it.
fn drawn(folder: &Folder, body: &str) -> (Raster, Vec<String>) {
    let namespaces = r#"xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink""#;
    let path = folder.write("a.svg", format!(r#"<svg {namespaces} width="200" height="100">{body}</svg>"#));
    let omissions = probe(&path, Kind::Image).unwrap().omissions;
    let picture = load_still(&path, View::whole([200, 100])).unwrap();
    (picture, omissions.into_iter().map(|it| it.message).collect())
}

#[track_caller]
fn whole(body: &str) -> Raster {
    let (picture, omissions) = drawn(&Folder::new(), body);
    assert_eq!(omissions, [""; 0], "{body}");
    picture
}

/// Left, top, right and bottom of all that is drawn.
fn ink(picture: &Raster) -> [i32; 4] {
    let inked = (0..).zip(&picture.pixels).filter(|(_, pixel)| **pixel != 0);
    let places = inked.map(|(index, _)| (index % 200, index / 200));
    places.fold([200, 100, 0, 0], |[left, top, right, bottom], (x, y)| {
        [left.min(x), top.min(y), right.max(x + 1), bottom.max(y + 1)]
    })
}

#[test]
fn colours_are_read_as_a_browser_reads_them_on_a_light_page() {
    for (sheet, attributes) in [
        ("", r##"fill="#000" style="fill: light-dark(rgb(218, 232, 252), rgb(29, 41, 59));""##),
        ("", r##"fill="light-dark(#dae8fc, var(--dark, #121212))""##),
        ("", r##"style="fill: var(--undefined, #dae8fc)""##),
        ("", r##"style="--own: #dae8fc; fill: var(--own)""##),
        (":root { --a: var(--b); --b: #dae8fc } rect { fill: var(--a) }", ""),
        ("@media (prefers-color-scheme: dark) { rect { fill: red } } /* } */ rect { fill: #dae8fc }", ""),
        (
            "<![CDATA[ svg > rect { box-shadow: 0 0 calc(1px + (2px)); fill: #dae8fc !important } ]]>",
            r#"style="fill:red""#,
        ),
        ("", r##"style="fill:#dae8fc icc-color(Press, 0.1, 0.05, 0, 0);-inkscape-stroke:none""##),
        ("", r#"style=";;undefined;fill:rgb(218 232 252 / 100%)""#),
        ("", r##"style="fill:#dae8fc;fill:color(display-p3 0.865 0.908 0.981);fill-opacity:1""##),
        ("", r##"style="fill:#dae8fc;fill:contrast-color(red)""##),
        ("", r##"fill="color-mix(in srgb, white 50%, #b5d1f9)""##),
        (":root { --page: white }", r##"style="fill:color-mix(in srgb,rgb(107 163 243),75% var(--page))""##),
        ("", r##"fill="rgb(from #d0deff clamp(0, r + 10, 255) max(1, g + 10) min(b, 252) / alpha)""##),
        ("", r##"fill="hsl(from #dae8fc h s clamp(0, l * 2, 92.2) / 100%)""##),
        (
            "",
            r##"fill="color(from color(from gray srgb-linear clamp(0,((0.5*r + 0.5*g) - 0.2)*1e9,1) 0 0 / 1)
            srgb calc(1 + -0.145*r) calc(1 + -0.09*r) calc(1 + -0.012*r))""##,
        ),
        ("", r##"fill="#dae8fc" style="--a:var(--a);fill:var(--a)""##),
    ] {
        let picture =
            whole(&format!(r#"<style>{sheet}</style><rect width="200" height="100" {attributes}/>"#));
        assert_near(picture.pixels[0], 0xffda_e8fc, 1);
    }
}

#[test]
fn a_rule_styles_the_shapes_that_its_selector_names() {
    let square = |(index, id)| format!(r#"<rect id="{id}" x="{index}" width="1" height="1"/>"#);
    let squares: String = (0..).zip(["a-start", "a-end", "b-end", "b:c"]).map(square).collect();
    for (selector, expected) in [
        (r#"g [id$="-end"]"#, ".xx."),
        ("[id^=b], #a-start", "x.xx"),
        ("rect[id*='-']:not(#a-end)", "x.x."),
        (r#"[id="b:c"]"#, "...x"),
        (r#"[id$=""]"#, "...."),
        (":root", "xxxx"),
        ("g :root", "...."),
        ("rect:last-child, rect:first-child", "x..x"),
        ("rect:nth-child(3)", "..x."),
        ("rect:nth-child(even)", ".x.x"),
        ("rect:nth-child(3n + 1)", "x..x"),
        ("rect:nth-child(-n+2)", "xx.."),
        ("rect:hover", "...."),
    ] {
        let picture = whole(&format!("<style>{selector} {{ fill: blue }}</style><g>{squares}</g>"));
        let styled: String =
            picture.pixels[..4].iter().map(|&pixel| if pixel == BLUE { 'x' } else { '.' }).collect();
        assert_eq!(styled, expected, "{selector}");
    }
}

#[test]
fn colours_are_mixed_by_their_shares_and_opacities() {
    for (mixture, expected) in [
        ("in srgb, red, blue", 0xff80_0080),
        ("in srgb, red 60%, blue 60%", 0xff80_0080),
        ("in srgb, red 25%, blue 25%", 0x8040_0040),
        ("in srgb, red 25%, transparent", 0x4040_0000),
        ("in srgb-linear, black, white", 0xffbc_bcbc),
        ("in oklab, black, white", 0xff63_6363),
        ("in lab, black, white", 0xff77_7777),
    ] {
        let picture = whole(&format!(r#"<rect width="9" height="9" fill="color-mix({mixture})"/>"#));
        assert_near(picture.pixels[0], expected, 1);
    }
}

#[test]
fn a_label_in_html_is_centred_in_its_box_and_fits_it() {
    let label = |html: &str| {
        let sheet = "<style>.node span { color: blue } .node { stroke: red }</style>";
        let place = r#"x="40" y="20" width="120" height="60""#;
        whole(&format!(
            r#"{sheet}<g class="node"><foreignObject {place}><div {HTML}>{html}</div></foreignObject></g>"#
        ))
    };
    for (html, heights) in [
        ("<span>Evaporation</span>", 12..20),
        ("<p><span>One &amp; <b>two</b><br/>three</span></p>", 28..40),
        ("<span>Words that need several lines</span>", 28..60),
        (r#"<span style="white-space: nowrap">Far too wide for its box</span>"#, 7..15),
    ] {
        let picture = label(html);
        let [left, top, right, bottom] = ink(&picture);
        let is_centred = (left + right - 200).abs() <= 4 && (top + bottom - 100).abs() <= 6;
        assert!(is_centred, "{html}: {:?}", ink(&picture));
        assert!(right - left <= 124 && heights.contains(&(bottom - top)), "{html}: {:?}", ink(&picture));
        let is_blue = |pixel: &u32| pixel & 0xff_ff00 == 0 && pixel & 0xff == pixel >> 24;
        assert!(picture.pixels.iter().all(is_blue), "{html}");
    }
}

#[test]
fn a_label_keeps_its_powers_numbers_and_strokes() {
    let label = |html: &str| {
        whole(&format!(
            r#"<foreignObject width="200" height="100"><div {HTML} style="font-size:30px">{html}</div></foreignObject>"#
        ))
    };
    let ([_, top, _, bottom], level) = (ink(&label("x<sup>x</sup>")), ink(&label("xx")));
    assert!(top < level[1] - 4 && bottom == level[3], "{top} to {bottom}, and {level:?}");
    assert!(ink(&label("x<sub>x</sub>"))[3] > level[3] + 1 && ink(&label("<u>xx</u>"))[3] > level[3]);
    assert!(label("<s>xx</s>").pixels != label("xx").pixels);
    assert!(label(r#"<ol start="4"><li>a</li><li>b</li></ol>"#).pixels == label("4. a<br/>5. b").pixels);
}

#[test]
fn a_label_from_draw_io_is_whole_and_its_apology_is_not_shown() {
    let asks = r#"requiredFeatures="http://www.w3.org/TR/SVG11/feature#Extensibility""#;
    let flex = "display: flex; align-items: unsafe flex-start; justify-content: unsafe flex-start; \
        width: 1px; height: 1px; padding-top: 10px; margin-left: 30px;";
    let picture = whole(&format!(
        r#"<switch><foreignObject width="100%" height="100%" {asks}><div {HTML} style="{flex}">
        <div style="font-size: 0; text-align: left"><div style="display: inline-block; font-size: 10px; white-space: nowrap">
        HHH<br/>HHH<br/>HHH</div></div></div></foreignObject><text x="30" y="20">HHH...</text></switch>
        <switch><g {asks}/><text x="0" y="95">Text is not SVG - cannot display</text></switch>"#
    ));
    let [left, top, right, bottom] = ink(&picture);
    assert!((30..33).contains(&left) && (11..15).contains(&top), "{:?}", ink(&picture));
    assert!(right < 56 && (42..46).contains(&bottom), "{:?}", ink(&picture));
}

#[test]
fn inkscapes_flowed_text_is_wrapped_in_its_frame() {
    let picture = whole(
        r#"<flowRoot style="font-size:14px;fill:blue" transform="translate(10)"><flowRegion>
        <rect x="20" y="10" width="80" height="80"/></flowRegion><flowPara>Water turns into vapour</flowPara></flowRoot>"#,
    );
    let [left, top, right, bottom] = ink(&picture);
    assert!((30..33).contains(&left) && top >= 10 && right <= 112 && bottom > 36, "{:?}", ink(&picture));
    assert!(picture.pixels.contains(&BLUE));
}

#[test]
fn a_font_that_is_not_installed_gives_way_to_one_of_its_kind() {
    let width = |family: &str, text: &str| {
        let [left, _, right, _] =
            ink(&whole(&format!(r#"<text y="70" font-size="60" font-family="{family}">{text}</text>"#)));
        right - left
    };
    // Without serifs, a capital I is only a stem.
    for family in ["Arial", "helvetica", "Calibri", "'Segoe UI', Nonesuch", "Lucida Sans Unicode"] {
        assert!(width(family, "I") < 10, "{family}");
    }
    for family in ["Times", "Georgia", "Cambria", "Nonesuch, serif"] {
        assert!(width(family, "I") > 14 && width(family, "|iii|") < width(family, "|mm|"), "{family}");
    }
    for family in ["Courier", "Consolas", "Source Code Pro"] {
        assert_eq!(width(family, "|ii|"), width(family, "|mm|"), "{family}");
    }
}

#[test]
fn a_linked_or_embedded_picture_may_be_any_that_mpn_reads() {
    let folder = Folder::new();
    std::fs::create_dir(folder.path("sub")).unwrap();
    for name in ["é#1.png", "sub/b.bmp", "100%.tiff"] {
        let made = folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 a.{}", name.rsplit('.').next().unwrap()));
        std::fs::rename(made, folder.path(name)).unwrap();
    }
    folder.write("c.svg", r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 1"><rect width="2" height="1" fill="light-dark(red, blue)"/></svg>"#);
    let bitmap = std::fs::read(folder.path("sub/b.bmp")).unwrap();
    let encoded = percent_encoding::percent_encode(&bitmap, percent_encoding::NON_ALPHANUMERIC);
    let embedded = format!("data:image/png,{encoded}");
    let url = format!("file://{}", folder.path("sub/b.bmp").display());
    for link in
        ["%C3%A9%231.png", "é#1.png", "sub/b.bmp", r"sub\b.bmp", "100%.tiff", &url, &embedded, "c.svg"]
    {
        let (picture, omissions) =
            drawn(&folder, &format!(r#"<image xlink:href="{link}" width="200" height="100"/>"#));
        assert_eq!(omissions, [""; 0]);
        assert_quarters(&picture, if link == "c.svg" { [RED; 4] } else { [RED, GREEN, BLUE, WHITE] });
    }
}

#[test]
fn a_drawing_with_no_size_takes_that_of_its_picture() {
    let folder = Folder::new();
    folder.ffmpeg(&format!("{QUARTERS} -frames:v 1 a.png"));
    let path =
        folder.write("a.svg", r#"<svg xmlns="http://www.w3.org/2000/svg"><image href="a.png"/></svg>"#);
    assert_eq!(probe(&path, Kind::Image).unwrap().size, Some([128, 64]));
}

/// As Figma's older exports do.
fn blurring_the_background(input: &str) -> String {
    format!(
        r#"<filter id="b"><feFlood flood-opacity="0" result="BackgroundImageFix"/>
        <feGaussianBlur in="{input}" stdDeviation="2"/>
        <feComposite in2="SourceAlpha" operator="in" result="effect1_backgroundBlur_1_2"/></filter>
        <g filter="url(#b)"><rect width="9" height="9"/></g>"#
    )
}

#[test]
fn what_resvg_skips_is_no_loss_if_a_browser_skips_it_too() {
    whole(
        r##"<circle/><ellipse rx="0" ry="3"/><polyline points="1 1"/><polygon/><image width="9" height="9"/>
        <path d="M0 0 LNaN NaN" transform="translate(undefined)"/><use id="self" href="#self"/>
        <linearGradient id="g"><stop/><stop offset="1"/></linearGradient><path d="M0 5H9" stroke="url(#g)"/>
        <pattern id="p"><rect/></pattern><rect width="9" height="9" fill="url(#p)" clip-path="url(#gone)"/>
        <text y="50" style="text-rendering:fast;letter-spacing:normal;font-family:3 of 9">a</text>"##,
    );
}

#[test]
fn a_sheets_line_ends_and_a_labels_marks_of_direction_survive_rewriting() {
    let picture = whole("<style>circle,\n\trect {\n\tfill: blue;\n}</style><rect width='9' height='9'/>");
    assert_eq!(picture.pixels[0], BLUE);
    let label = |text: &str| {
        let body = format!(r#"<foreignObject width="200" height="100"><p {HTML}>{text}</p></foreignObject>"#);
        ink(&whole(&body))
    };
    assert_eq!(label("\u{202a}one\u{202c}"), label("one"));
}

#[test]
fn what_is_not_drawn_is_reported_unless_it_would_not_be_seen() {
    let folder = Folder::new();
    folder.write("notes.png", "words");
    let sized = r#"width="9" height="9""#;
    let foreign = |html: String| format!("<foreignObject {sized}>{html}</foreignObject>");
    for (element, words) in [
        (format!(r#"<image href="absent.png" {sized}/>"#), "`absent.png` is left out: there is no such file"),
        (format!(r#"<image href="notes.png" {sized}/>"#), "a text file"),
        (format!(r#"<image href="https://example.invalid/a.png" {sized}/>"#), "network"),
        (format!(r#"<image href="a.svg" {sized}/>"#), "inside another"),
        (format!(r#"<image href="data:image/png;base64,iVBORw0KGgoAAAAN" {sized}/>"#), "embedded picture"),
        (format!(r#"<image href="data:image/x-emf;base64,AQAAAGwA" {sized}/>"#), "embedded picture"),
        (foreign(format!(r#"<img {HTML} src="a.png"/>"#)), "`img`"),
        (foreign(format!(r#"<div {HTML} style="background:conic-gradient(red,blue)"/>"#)), "background"),
        (foreign(format!(r#"<tr {HTML}><td>a</td><td>b</td></tr>"#)), "table"),
        (foreign(format!(r#"<p {HTML} style="writing-mode:vertical-rl">a</p>"#)), "vertical"),
        (format!(r#"<rect {sized} transform="scale(9)" vector-effect="non-scaling-stroke"/>"#), "scaled"),
        (format!(r#"<meshgradient id="m"/><rect {sized} style="fill:url(#m)"/>"#), "meshgradient"),
        (format!(r#"<rect {sized} fill="color-mix(in hsl, red, blue)"/>"#), "color-mix"),
        (format!(r#"<rect {sized} fill="rgb(from red sin(r) g b)"/>"#), "`rgb()`"),
        (format!(r#"<rect {sized} filter="url(#absent)"/>"#), "never defined"),
        (r#"<circle style="r: 5px"/>"#.to_owned(), "`r`"),
        (r#"<path d="M0 0 L9 9 Z x"/>"#.to_owned(), "`path`"),
        (r#"<use href="icons.svg#one"/>"#.to_owned(), "another file"),
        ("<text y='50'>\u{10fffd}</text>".to_owned(), "U+10FFFD"),
        ("<flowRoot><flowRegion><path/></flowRegion><flowPara>a</flowPara></flowRoot>".to_owned(), "flows"),
        (foreign(format!(r#"<div {HTML} style="backdrop-filter:blur(2px)"/>"#)), "background blur"),
        (blurring_the_background("BackgroundImageFix"), "background blur"),
        (blurring_the_background("BackgroundImage"), "background blur"),
        (r#"<rect width="calc(4px + 5px)" height="9"/>"#.to_owned(), "its `width`"),
        // resvg passes over these values.
        (format!(r#"<rect {sized} style="clip-path:circle(40%)"/>"#), "`clip-path` `circle(40%)`"),
        (format!(r#"<rect {sized} style="transform:perspective(9px)"/>"#), "`perspective(9px)`"),
        (format!(r#"<rect {sized} stroke="red" stroke-width="2vw"/>"#), "`stroke-width` `2vw`"),
        (r#"<text y="50" font-size="calc(1em + 2px)">a</text>"#.to_owned(), "`font-size`"),
        (
            format!(r#"<filter id="f"><feOffset in="FillPaint"/></filter><rect {sized} filter="url(#f)"/>"#),
            "input `FillPaint`",
        ),
        (format!(r#"<rect {sized} filter="frost(2)"/>"#), "`filter` `frost(2)`"),
    ] {
        let (_, omissions) = drawn(&folder, &element);
        assert!(omissions.len() == 1 && omissions[0].contains(words), "{element}: {omissions:?}");
        assert_eq!(drawn(&folder, &format!(r#"<g style="display:none">{element}</g>"#)).1, [""; 0]);
    }
    whole(&format!(
        r##"<metadata><video xmlns="urn:other"/></metadata><rect width="0" height="0"/><path d=""/><flowRoot/>
        <foreignObject width="0" height="0"><div {HTML}/></foreignObject><defs><use href="#unused"/></defs>
        <foreignObject {sized}><div {HTML} style="backdrop-filter:none"/></foreignObject><text y="50">漢字</text>"##
    ));
}
