// Turns the planes of a video frame into sRGB, at the frame's own size. This follows `quads.wgsl`, whose `picture` is
// the luma here. In place of a colour, the quad holds the luma's black and range, and the chroma's grey and range. Its
// detail is the shares of red and of blue in the luma.

@group(1) @binding(0) var blue_difference: texture_2d<f32>;
@group(2) @binding(0) var red_difference: texture_2d<f32>;

// These are explained in `media/ffmpeg/tone.rs`, and a test holds the two to the same results.
const PEAK = 1000.0 / 203.0;
const KNEE = 0.5;
const BT2020_TO_BT709 = mat3x3f(1.6605, -0.1246, -0.0182, -0.5876, 1.1329, -0.1006, -0.0728, -0.0083, 1.1187);

// A sample of more than 8 bits has its high byte in the second channel.
fn level(plane: texture_2d<f32>, texel: vec2i) -> f32 {
    return dot(textureLoad(plane, within(plane, texel), 0).rg, vec2(255.0, 255.0 * 256.0));
}

// A card's own filter may round each byte by itself, so neighbours are mixed here.
fn level_between(plane: texture_2d<f32>, point: vec2f) -> f32 {
    let texel = vec2i(floor(point - 0.5));
    let share = fract(point - 0.5);
    let upper = mix(level(plane, texel), level(plane, texel + vec2(1, 0)), share.x);
    let lower = mix(level(plane, texel + vec2(0, 1)), level(plane, texel + vec2(1, 1)), share.x);
    return mix(upper, lower, share.y);
}

// Red, green and blue from 0 to 1, as the video codes them.
fn coded(quad: Quad) -> vec3f {
    let luma = (level(picture, vec2i(quad.point)) - quad.color.x) / quad.color.y;
    let coarseness = ceil(quad.whole.zw / vec2f(textureDimensions(blue_difference)) - 0.01);
    let point = centre_of_pixel(quad) / coarseness;
    let levels = vec2(level_between(red_difference, point), level_between(blue_difference, point));
    let shares = quad.detail.xy;
    let red_blue = luma + 2.0 * (1.0 - shares) * (levels - quad.color.z) / quad.color.w;
    let green = (luma - dot(shares, red_blue)) / (1.0 - shares.x - shares.y);
    return saturate(vec3(red_blue.x, green, red_blue.y));
}

@fragment
fn video(quad: Quad) -> @location(0) vec4f {
    return vec4(coded(quad), 1.0);
}

@fragment
fn pq_video(quad: Quad) -> @location(0) vec4f {
    let power = raised(coded(quad), 1.0 / 78.84375);
    let ratio = (power - 0.8359375) / (18.851563 - 18.6875 * power);
    return srgb(squeezed(raised(ratio, 1.0 / 0.15930176) * 10000.0 / 203.0));
}

@fragment
fn hlg_video(quad: Quad) -> @location(0) vec4f {
    let code = coded(quad);
    let bright = (exp((code - 0.5599107) / 0.17883277) + 0.28466892) / 12.0;
    return srgb(squeezed(raised(select(bright, code * code / 3.0, code <= vec3(0.5)), 1.2) * PEAK));
}

@fragment
fn wide_video(quad: Quad) -> @location(0) vec4f {
    let code = coded(quad);
    return srgb(BT2020_TO_BT709 * select(raised((code + 0.055) / 1.055, 2.4), code / 12.92, code <= vec3(0.04045)));
}

// Brings bright light of BT.2020 within the screen's range and colours.
fn squeezed(wide: vec3f) -> vec3f {
    let light = BT2020_TO_BT709 * min(wide, vec3(PEAK));
    let excess = clamp(light, vec3(KNEE), vec3(PEAK)) - KNEE;
    return min(light, vec3(KNEE)) + excess / (1.0 + excess * (1.0 / (1.0 - KNEE) - 1.0 / (PEAK - KNEE)));
}

fn srgb(light: vec3f) -> vec4f {
    let code = select(1.055 * raised(light, 1.0 / 2.4) - 0.055, 12.92 * light, light <= vec3(0.0031308));
    return vec4(saturate(code), 1.0);
}

// Cards differ on the power of a number that is not positive.
fn raised(base: vec3f, exponent: f32) -> vec3f {
    return pow(max(base, vec3(1e-20)), vec3(exponent));
}
