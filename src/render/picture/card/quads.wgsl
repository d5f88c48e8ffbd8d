// Everything is drawn as upright rectangles. Lengths are in pixels, and colours are premultiplied sRGB, which is mixed
// as it is coded. Only what OpenGL ES 3.0 has is used, so that the smallest cards can run it.

struct Quad {
    @builtin(position) position: vec4f,
    // The point that is being shaded, before the picture is turned.
    @location(0) point: vec2f,
    // The left, top, right and bottom of what is drawn.
    @location(1) @interpolate(flat, either) edges: vec4f,
    // The corner and the size of the whole shape or picture, of which that may be only a part.
    @location(2) @interpolate(flat, either) whole: vec4f,
    // A shape's colour, or what a picture is multiplied by.
    @location(3) @interpolate(flat, either) color: vec4f,
    // Each shader says what it takes from these four numbers.
    @location(4) @interpolate(flat, either) detail: vec4f,
}

@group(0) @binding(0) var picture: texture_2d<f32>;
@group(0) @binding(1) var bilinear: sampler;

// Only the whole pixels of `clip` are shaded.
// `turn` is a matrix that takes a point from the middle of the upright picture to the target's own coordinates.
@vertex
fn corner(
    @builtin(vertex_index) index: u32,
    @location(0) clip: vec4f,
    @location(1) edges: vec4f,
    @location(2) whole: vec4f,
    @location(3) color: vec4f,
    @location(4) detail: vec4f,
    @location(5) turn: vec4f,
    @location(6) middle: vec2f,
) -> Quad {
    let point = select(clip.xy, clip.zw, vec2((index & 1u) != 0u, index >= 2u));
    let position = mat2x2(turn.xy, turn.zw) * (point - middle);
    return Quad(vec4(position, 0.0, 1.0), point, edges, whole, color, detail);
}

fn centre_of_pixel(quad: Quad) -> vec2f {
    return floor(quad.point) + 0.5;
}

// The quad's colour, as strong as the quad covers the pixel.
fn covering(quad: Quad) -> vec4f {
    let pixel = floor(quad.point);
    let covered = saturate(min(pixel + 1.0, quad.edges.zw) - max(pixel, quad.edges.xy));
    return quad.color * (covered.x * covered.y);
}

// Where the pixel is in the picture, from 0 to 1. One that an edge cuts takes the place of its neighbour inside.
fn place_in_picture(quad: Quad) -> vec2f {
    let inside = max(min(centre_of_pixel(quad), floor(quad.edges.zw) - 0.5), ceil(quad.edges.xy) + 0.5);
    return (inside - quad.whole.xy) / quad.whole.zw;
}

@fragment
fn fill(quad: Quad) -> @location(0) vec4f {
    return covering(quad);
}

// The detail is the corners' radius, and then how far outside the edge the colour ends and begins.
@fragment
fn rounded(quad: Quad) -> @location(0) vec4f {
    let half = quad.whole.zw / 2.0;
    let radius = min(quad.detail.x, min(half.x, half.y));
    let beyond = abs(centre_of_pixel(quad) - quad.whole.xy - half) - half + radius;
    let outside = length(max(beyond, vec2(0.0))) + min(max(beyond.x, beyond.y), 0.0) - radius;
    let within = saturate(0.5 + quad.detail.yz - outside);
    return quad.color * (within.x - within.y);
}

// A picture at its own size, and on whole pixels, comes through unchanged.
@fragment
fn stretch(quad: Quad) -> @location(0) vec4f {
    return covering(quad) * color_at(place_in_picture(quad));
}

// The cubic filter with which FFmpeg enlarges an opaque picture. Of its four by four texels, the middle ones are read
// in pairs, and the corners are too faint to matter.
@fragment
fn enlarge(quad: Quad) -> @location(0) vec4f {
    let size = vec2f(textureDimensions(picture));
    let centre = place_in_picture(quad) * size;
    let gone = fract(centre - 0.5);
    let left = 1.0 - gone;
    let before = -0.6 * gone * left * left;
    let after = -0.6 * gone * gone * left;
    let pair = 1.0 - before - after;
    let further = gone * gone * (3.0 - 2.0 * gone) - before;
    let first = (centre - gone - 1.0) / size;
    let middle = (centre - gone + further / pair) / size;
    let last = (centre - gone + 2.0) / size;
    let sum = pair.x * pair.y * color_at(middle)
        + pair.y * (before.x * color_at(vec2(first.x, middle.y)) + after.x * color_at(vec2(last.x, middle.y)))
        + pair.x * (before.y * color_at(vec2(middle.x, first.y)) + after.y * color_at(vec2(middle.x, last.y)));
    return covering(quad) * saturate(sum / sum.a);
}

fn color_at(place: vec2f) -> vec4f {
    return textureSampleLevel(picture, bilinear, place, 0.0);
}

// Every texel under a tent two pixels wide counts, so fine detail does not flicker. Each look-up reads two by two.
@fragment
fn shrink(quad: Quad) -> @location(0) vec4f {
    let size = vec2f(textureDimensions(picture));
    let reach = max(size / quad.whole.zw, vec2(1.0));
    let centre = place_in_picture(quad) * size;
    let first = floor(centre - reach + 0.5) + 0.5;
    var sum = vec4(0.0);
    var weights = 0.0;
    for (var down = 0.0; down < reach.y; down += 1.0) {
        for (var across = 0.0; across < reach.x; across += 1.0) {
            let texel = first + 2.0 * vec2(across, down);
            let further = tent(texel + 1.0, centre, reach, size);
            let both = tent(texel, centre, reach, size) + further;
            let between = texel + further / max(both, vec2(1e-6));
            sum += both.x * both.y * color_at(between / size);
            weights += both.x * both.y;
        }
    }
    return covering(quad) * sum / max(weights, 1e-6);
}

// The weights of a texel's column and row. There are none outside the picture.
fn tent(texel: vec2f, centre: vec2f, reach: vec2f, size: vec2f) -> vec2f {
    return saturate(1.0 - abs(texel - centre) / reach) * step(vec2(0.0), texel) * step(texel, size);
}

// Running letters, as `Canvas::draw_shifted` draws them. The detail is the fraction of a pixel that they have moved.
@fragment
fn shift(quad: Quad) -> @location(0) vec4f {
    let texel = vec2i(floor(quad.point) - quad.whole.xy);
    let near = 0.5 + vec2(quad.detail.x, -quad.detail.x);
    let sides = near * near / 2.0;
    let middle = (1.0 - sides.x - sides.y) * or_clear(texel);
    return quad.color * (sides.x * or_clear(texel - vec2(1, 0)) + middle + sides.y * or_clear(texel + vec2(1, 0)));
}

fn or_clear(texel: vec2i) -> vec4f {
    let nearest = within(picture, texel);
    return select(vec4(0.0), textureLoad(picture, nearest, 0), nearest.x == texel.x);
}

fn within(texels: texture_2d<f32>, texel: vec2i) -> vec2i {
    return clamp(texel, vec2(0), vec2i(textureDimensions(texels)) - 1);
}

// A Gaussian blur, for a very small picture at its own size. The detail is the standard deviation.
@fragment
fn blur(quad: Quad) -> @location(0) vec4f {
    let deviation = quad.detail.x;
    let reach = ceil(3.0 * deviation);
    var sum = vec4(0.0);
    var weights = 0.0;
    for (var down = -reach; down <= reach; down += 1.0) {
        for (var across = -reach; across <= reach; across += 1.0) {
            let weight = exp(-(across * across + down * down) / (2.0 * deviation * deviation));
            let texel = vec2i(floor(quad.point) + vec2(across, down));
            sum += weight * textureLoad(picture, within(picture, texel), 0);
            weights += weight;
        }
    }
    return quad.color * sum / weights;
}
