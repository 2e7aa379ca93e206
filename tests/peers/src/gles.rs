//! Draws one field with the project's GLSL shaders, through whichever OpenGL ES driver EGL finds. It needs no window.

use glow::HasContext;
use glyphfield::gpu::{FIELD_ROW_WORDS, FieldBuffer};
use glyphfield::image::{Image, PixelBox, PixelFormat};
use glyphfield::shape::Transform;
use khronos_egl as egl;

const STAGES: [(u32, &str); 2] = [
    (glow::VERTEX_SHADER, include_str!("../../../bindings/shaders/field.vert")),
    (glow::FRAGMENT_SHADER, include_str!("../../../bindings/shaders/field.frag")),
];
/// `EGL_PLATFORM_SURFACELESS_MESA`.
const SURFACELESS: egl::Enum = 0x31DD;
/// The side of the square that is drawn on.
const SIDE: i32 = 1024;

pub struct Gles {
    gl: glow::Context,
    program: glow::Program,
}

fn open_context() -> glow::Context {
    let library = unsafe { egl::DynamicInstance::<egl::EGL1_5>::load_required() };
    // The context lasts as long as the process.
    let egl = Box::leak(Box::new(library.expect("libEGL is not installed; see .ci/packages.txt")));
    let display = unsafe { egl.get_platform_display(SURFACELESS, egl::DEFAULT_DISPLAY, &[egl::ATTRIB_NONE]) };
    let display = display.unwrap();
    egl.initialize(display).unwrap();
    let wanted = [egl::SURFACE_TYPE, egl::PBUFFER_BIT, egl::RENDERABLE_TYPE, egl::OPENGL_ES3_BIT, egl::NONE];
    let config = egl.choose_first_config(display, &wanted).unwrap().expect("no driver has OpenGL ES 3");
    let context = egl.create_context(display, config, None, &[egl::CONTEXT_MAJOR_VERSION, 3, egl::NONE]);
    egl.make_current(display, None, None, Some(context.unwrap())).unwrap();
    let address = |name: &str| egl.get_proc_address(name).map_or(std::ptr::null(), |found| found as *const _);
    unsafe { glow::Context::from_loader_function(address) }
}

impl Gles {
    pub fn new(buffer: &FieldBuffer) -> Self {
        let gl = open_context();
        unsafe {
            let program = gl.create_program().unwrap();
            for (stage, source) in STAGES {
                let shader = gl.create_shader(stage).unwrap();
                gl.shader_source(shader, source);
                gl.compile_shader(shader);
                assert!(gl.get_shader_compile_status(shader), "{}", gl.get_shader_info_log(shader));
                gl.attach_shader(program, shader);
            }
            gl.link_program(program);
            assert!(gl.get_program_link_status(program), "{}", gl.get_program_info_log(program));
            gl.use_program(Some(program));
            let made = Self { gl, program };
            made.upload(buffer);
            made.make_page();
            made
        }
    }

    unsafe fn upload(&self, buffer: &FieldBuffer) {
        let gl = &self.gl;
        let bytes: Vec<u8> = buffer.rows().iter().flat_map(|word| word.to_ne_bytes()).collect();
        unsafe {
            gl.bind_texture(glow::TEXTURE_2D, gl.create_texture().ok());
            for filter in [glow::TEXTURE_MIN_FILTER, glow::TEXTURE_MAG_FILTER] {
                gl.tex_parameter_i32(glow::TEXTURE_2D, filter, glow::NEAREST as i32);
            }
            gl.tex_image_2d(
                glow::TEXTURE_2D,
                0,
                glow::R32UI as i32,
                FIELD_ROW_WORDS as i32,
                (buffer.rows().len() / FIELD_ROW_WORDS) as i32,
                0,
                glow::RED_INTEGER,
                glow::UNSIGNED_INT,
                glow::PixelUnpackData::Slice(Some(&bytes)),
            );
        }
    }

    /// The page's top row is the first that is read back.
    unsafe fn make_page(&self) {
        let gl = &self.gl;
        let scale = 2.0 / SIDE as f32;
        let to_clip_space =
            [[scale, 0.0, 0.0, 0.0], [0.0, scale, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [-1.0, -1.0, 0.0, 1.0]];
        unsafe {
            let page = gl.create_renderbuffer().ok();
            gl.bind_renderbuffer(glow::RENDERBUFFER, page);
            gl.renderbuffer_storage(glow::RENDERBUFFER, glow::RGBA8, SIDE, SIDE);
            gl.bind_framebuffer(glow::FRAMEBUFFER, gl.create_framebuffer().ok());
            gl.framebuffer_renderbuffer(glow::FRAMEBUFFER, glow::COLOR_ATTACHMENT0, glow::RENDERBUFFER, page);
            gl.viewport(0, 0, SIDE, SIDE);
            let uniform = |name: &str| gl.get_uniform_location(self.program, name);
            gl.uniform_matrix_4_f32_slice(
                uniform("toClipSpace").as_ref(),
                false,
                to_clip_space.as_flattened(),
            );
            gl.uniform_2_f32(uniform("viewportSize").as_ref(), SIDE as f32, SIDE as f32);
        }
    }

    pub fn driver(&self) -> String {
        unsafe { self.gl.get_parameter_string(glow::RENDERER) }
    }

    /// A field's coverage within `window`. `transform` takes its ems to pixels.
    pub fn draw(&self, field: u32, transform: &Transform, window: PixelBox) -> Image {
        let gl = &self.gl;
        let &Transform { xx, xy, yx, yy, dx, dy } = transform;
        let mut rgba = vec![0; 4 * (window.width * window.height) as usize];
        unsafe {
            gl.vertex_attrib_4_f32(0, xx, xy, yx, yy);
            gl.vertex_attrib_2_f32(1, dx - window.left as f32, dy - window.top as f32);
            gl.vertex_attrib_4_f32(2, 0.0, SIDE as f32, 0.0, 0.0);
            gl.vertex_attrib_4_u32(3, field, 0, u32::MAX, 0);
            gl.clear(glow::COLOR_BUFFER_BIT);
            gl.draw_arrays(glow::TRIANGLE_STRIP, 0, 4);
            let pixels = glow::PixelPackData::Slice(Some(&mut rgba));
            gl.read_pixels(
                0,
                0,
                window.width as i32,
                window.height as i32,
                glow::RGBA,
                glow::UNSIGNED_BYTE,
                pixels,
            );
            assert_eq!(gl.get_error(), glow::NO_ERROR);
        }
        let alphas: Vec<u8> = rgba.into_iter().skip(3).step_by(4).collect();
        Image::from_pixels(&alphas, window.width as usize, window, PixelFormat::Grey8).unwrap()
    }
}
