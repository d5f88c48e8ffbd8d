//! Rectangles in, calls of wgpu out.

use pixels::wgpu::{self, util::DeviceExt};

use crate::base::stage::Rect;
use crate::media::Orientation;
use crate::paint::canvas::Area;

/// The format of our own pixels. It is not marked as sRGB, since colours are to be mixed as the processor mixes them.
pub const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::Bgra8Unorm;

/// Each is a function in the `.wgsl` files.
#[derive(Clone, Copy, PartialEq)]
pub enum Shader {
    Fill,
    Rounded,
    Stretch,
    Enlarge,
    Shrink,
    Shift,
    Blur,
    Video,
    PqVideo,
    HlgVideo,
    WideVideo,
}

/// In the order of [`Shader`]: its function, and how many textures that reads.
const FUNCTIONS: [(&str, usize); 11] = [
    ("fill", 0),
    ("rounded", 0),
    ("stretch", 1),
    ("enlarge", 1),
    ("shrink", 1),
    ("shift", 1),
    ("blur", 1),
    ("video", 3),
    ("pq_video", 3),
    ("hlg_video", 3),
    ("wide_video", 3),
];

/// `quads.wgsl` says what its numbers mean.
pub struct Quad {
    pub shader: Shader,
    pub sources: Vec<Texture>,
    pub clip: Area,
    pub edges: Rect,
    pub whole: Rect,
    pub color: [f32; 4],
    pub detail: [f32; 4],
}

/// Clears a target, and draws on it.
pub struct Pass {
    pub target: wgpu::TextureView,
    /// The size of the picture before it is turned onto the target.
    pub size: [u32; 2],
    pub orientation: Orientation,
    pub ground: wgpu::Color,
    pub quads: Vec<Quad>,
}

#[derive(Clone)]
pub struct Texture {
    pub view: wgpu::TextureView,
    pub size: [u32; 2],
    binding: wgpu::BindGroup,
}

/// The numbers of a quad and of its pass, as the vertex shader takes them.
type Instance = [[f32; 4]; 7];

pub struct Shaders {
    device: wgpu::Device,
    sampler: wgpu::Sampler,
    texture_layout: wgpu::BindGroupLayout,
    pipelines: [wgpu::RenderPipeline; FUNCTIONS.len()],
}

impl Quad {
    /// All of `whole`, at full strength.
    pub fn new(shader: Shader, sources: Vec<Texture>, whole: Rect) -> Quad {
        Quad {
            shader,
            sources,
            clip: Area::round_about(whole),
            edges: whole,
            whole,
            color: [1.0; 4],
            detail: [0.0; 4],
        }
    }

    pub fn cut_to(self, edges: Rect) -> Quad {
        Quad { clip: Area::round_about(edges), edges, ..self }
    }

    fn instance(&self, pass: &Pass) -> Instance {
        let (Quad { edges, whole, .. }, Orientation { mirror_x, mirror_y, transpose }) =
            (self, pass.orientation);
        let [half_width, half_height] = pass.size.map(|side| side as f32 / 2.0);
        let across = if mirror_x { -1.0 } else { 1.0 } / half_width;
        let down = if mirror_y { -1.0 } else { 1.0 } / half_height;
        [
            self.clip.edges().map(|edge| edge as f32),
            [edges.x, edges.y, edges.right(), edges.bottom()].map(|edge| edge as f32),
            [whole.x, whole.y, whole.width, whole.height].map(|length| length as f32),
            self.color,
            self.detail,
            // A target's own coordinates run upwards.
            if transpose { [0.0, -across, down, 0.0] } else { [across, 0.0, 0.0, -down] },
            [half_width, half_height, 0.0, 0.0],
        ]
    }
}

impl Pass {
    pub fn onto(target: &Texture, quads: Vec<Quad>) -> Pass {
        let (orientation, ground) = (Orientation::default(), wgpu::Color::TRANSPARENT);
        Pass { target: target.view.clone(), size: target.size, orientation, ground, quads }
    }
}

impl Shaders {
    /// All are compiled now, so that the first frame of a transition is not late.
    pub fn new(device: &wgpu::Device) -> Shaders {
        let entry = |binding, ty| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::FRAGMENT,
            ty,
            count: None,
        };
        let texture = wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: true },
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: false,
        };
        let entries =
            &[entry(0, texture), entry(1, wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering))];
        let texture_layout =
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries });
        let source =
            wgpu::ShaderSource::Wgsl(concat!(include_str!("quads.wgsl"), include_str!("video.wgsl")).into());
        let module = device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let pipelines = FUNCTIONS.map(|(function, textures)| {
            pipeline(device, &module, function, &vec![Some(&texture_layout); textures])
        });
        let sampler = device.create_sampler(&wgpu::SamplerDescriptor {
            mag_filter: wgpu::FilterMode::Linear,
            min_filter: wgpu::FilterMode::Linear,
            ..Default::default()
        });
        Shaders { device: device.clone(), sampler, texture_layout, pipelines }
    }

    pub fn new_texture(&self, size: [u32; 2], format: wgpu::TextureFormat) -> Texture {
        use wgpu::TextureUsages as Use;
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: size[0], height: size[1], depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: Use::TEXTURE_BINDING | Use::COPY_DST | Use::RENDER_ATTACHMENT,
            view_formats: &[],
        });
        let view = texture.create_view(&Default::default());
        let binding = self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: None,
            layout: &self.texture_layout,
            entries: &[
                wgpu::BindGroupEntry { binding: 0, resource: wgpu::BindingResource::TextureView(&view) },
                wgpu::BindGroupEntry { binding: 1, resource: wgpu::BindingResource::Sampler(&self.sampler) },
            ],
        });
        Texture { view, size, binding }
    }

    pub fn encode(&self, encoder: &mut wgpu::CommandEncoder, passes: &[Pass]) {
        let instances = passes.iter().flat_map(|pass| pass.quads.iter().map(move |quad| quad.instance(pass)));
        let instances = self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(&Vec::from_iter(instances)),
            usage: wgpu::BufferUsages::VERTEX,
        });
        let mut offsets = (0..).step_by(size_of::<Instance>());
        for pass in passes {
            let attachment = wgpu::RenderPassColorAttachment {
                view: &pass.target,
                depth_slice: None,
                resolve_target: None,
                ops: wgpu::Operations { load: wgpu::LoadOp::Clear(pass.ground), store: wgpu::StoreOp::Store },
            };
            let mut commands = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                color_attachments: &[Some(attachment)],
                ..Default::default()
            });
            for (quad, offset) in pass.quads.iter().zip(&mut offsets) {
                commands.set_pipeline(&self.pipelines[quad.shader as usize]);
                for (source, group) in quad.sources.iter().zip(0..) {
                    commands.set_bind_group(group, &source.binding, &[]);
                }
                commands.set_vertex_buffer(0, instances.slice(offset..));
                commands.draw(0..4, 0..1);
            }
        }
    }
}

fn pipeline(
    device: &wgpu::Device,
    module: &wgpu::ShaderModule,
    function: &str,
    bind_group_layouts: &[Option<&wgpu::BindGroupLayout>],
) -> wgpu::RenderPipeline {
    let layout = wgpu::PipelineLayoutDescriptor { bind_group_layouts, ..Default::default() };
    let instance = wgpu::VertexBufferLayout {
        array_stride: size_of::<Instance>() as u64,
        step_mode: wgpu::VertexStepMode::Instance,
        attributes: &wgpu::vertex_attr_array![
            0 => Float32x4, 1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4, 5 => Float32x4, 6 => Float32x2
        ],
    };
    let target = wgpu::ColorTargetState {
        blend: Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        ..FORMAT.into()
    };
    device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: Some(function),
        layout: Some(&device.create_pipeline_layout(&layout)),
        vertex: wgpu::VertexState {
            module,
            entry_point: Some("corner"),
            compilation_options: Default::default(),
            buffers: &[instance],
        },
        primitive: wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::TriangleStrip,
            ..Default::default()
        },
        depth_stencil: None,
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: Some(function),
            compilation_options: Default::default(),
            targets: &[Some(target)],
        }),
        multiview_mask: None,
        cache: None,
    })
}
