//! The Cranelift back end: a checked program goes in, one native function a routine comes out.

mod loops;
mod masks;
mod scalar;
mod transpose;
mod union;
mod vector;

use std::fmt;
use std::mem::ManuallyDrop;
use std::sync::OnceLock;

use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_jit::{JITBuilder, JITModule};
use cranelift_module::{Module, default_libcall_names};

use crate::call::Bytes;
use crate::layout::Layout;
use crate::{Error, Exit, Poll, Program};

/// What a routine returns. A report returns `REPORTED` plus its length.
const FINISHED: i64 = 0;
const STOPPED: i64 = 1;
const REPORTED: i64 = 2;

type Routine = unsafe extern "C" fn(memory: *mut u8, hook: *mut Hook<'_, '_>) -> i64;

/// What native code hands back to [`answer_poll`].
struct Hook<'a, 'b> {
    memory: *mut u8,
    layout: &'a Layout,
    poll: &'a mut Poll<'b>,
}

fn outputs(bytes: &Bytes<'_>, layout: &Layout, len: usize) -> Vec<u16> {
    (0..len).map(|index| bytes.half(layout.outputs + 2 * index)).collect()
}

/// Called by native code when a poll is due, with `len` outputs written.
unsafe extern "C" fn answer_poll(hook: *mut Hook<'_, '_>, len: i64) -> i64 {
    // SAFETY: this is the hook that `Native::call` passed in, and its memory is the run's. The
    // routine, their only other user, waits for this function.
    let (hook, mut bytes) = unsafe {
        let hook = &mut *hook;
        let bytes = std::slice::from_raw_parts_mut(hook.memory, hook.layout.bytes);
        (hook, Bytes(bytes))
    };
    let values = outputs(&bytes, hook.layout, len as usize);
    bytes.poll(&values, hook.poll).into()
}

pub(crate) fn host_has_vectors() -> bool {
    #[cfg(target_arch = "x86_64")]
    return std::arch::is_x86_feature_detected!("ssse3")
        && std::arch::is_x86_feature_detected!("sse4.1");
    #[cfg(not(target_arch = "x86_64"))]
    cfg!(target_arch = "aarch64")
}

fn codegen(error: impl fmt::Display) -> Error {
    Error::Codegen(error.to_string())
}

fn host_isa() -> Result<OwnedTargetIsa, Error> {
    static ISA: OnceLock<Result<OwnedTargetIsa, Error>> = OnceLock::new();
    let build = || {
        if cfg!(any(target_endian = "big", not(target_pointer_width = "64"))) {
            return Err(codegen("native code needs a 64-bit little-endian CPU"));
        }
        let mut flags = settings::builder();
        // Programs arrive with terms shared and hoisted, so Cranelift's optimiser has nothing to add.
        let chosen = [
            ("opt_level", "none"),
            ("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }),
            ("enable_probestack", "true"),
            ("probestack_strategy", "inline"),
            ("unwind_info", "false"),
            ("use_colocated_libcalls", "false"),
            ("is_pic", "false"),
        ];
        for (name, value) in chosen {
            flags.set(name, value).map_err(codegen)?;
        }
        cranelift_native::builder()
            .map_err(codegen)?
            .finish(settings::Flags::new(flags))
            .map_err(codegen)
    };
    ISA.get_or_init(build).clone()
}

/// Compiled routines, and the memory that holds their code.
pub(crate) struct Native {
    module: ManuallyDrop<JITModule>,
    /// `None` for an empty routine.
    routines: Vec<Option<Routine>>,
}

// SAFETY: after `compile` the module is only dropped, and the code is never written again.
unsafe impl Sync for Native {}

impl Native {
    pub(crate) fn compile(program: &Program, layout: &Layout, regs: usize) -> Result<Self, Error> {
        let module = JITModule::new(JITBuilder::with_isa(host_isa()?, default_libcall_names()));
        let mut native = Self { module: ManuallyDrop::new(module), routines: Vec::new() };
        let module = &mut *native.module;
        let mut context = module.make_context();
        let mut builder_context = FunctionBuilderContext::new();
        let mut ids = Vec::new();
        for body in &program.routines {
            if body.is_empty() {
                ids.push(None);
                continue;
            }
            scalar::translate(
                body,
                layout,
                regs,
                module.isa(),
                &mut context.func,
                &mut builder_context,
            );
            let id = module.declare_anonymous_function(&context.func.signature).map_err(codegen)?;
            module.define_function(id, &mut context).map_err(codegen)?;
            module.clear_context(&mut context);
            ids.push(Some(id));
        }
        module.finalize_definitions().map_err(|_| Error::NoExecutableMemory)?;
        // SAFETY: `translate` gives each function this signature and the host's C convention.
        let routine = |id| unsafe {
            std::mem::transmute::<*const u8, Routine>(module.get_finalized_function(id))
        };
        native.routines = ids.into_iter().map(|id| id.map(routine)).collect();
        Ok(native)
    }

    /// # Safety
    ///
    /// `layout` is the one that this was compiled for, and `bytes` has its length. Table entries
    /// and parameters are below the stride, and the size and the set of all values are within
    /// the program's size.
    pub(crate) unsafe fn call(
        &self,
        routine: usize,
        layout: &Layout,
        bytes: &mut Bytes<'_>,
        poll: &mut Poll<'_>,
    ) -> Exit {
        let Some(routine) = self.routines[routine] else { return Exit::Finished };
        let memory = bytes.0.as_mut_ptr();
        // SAFETY: every address that the code forms is within the layout, by the caller's promise.
        match unsafe { routine(memory, &mut Hook { memory, layout, poll }) } {
            FINISHED => Exit::Finished,
            STOPPED => Exit::Stopped,
            code => Exit::Reported(outputs(bytes, layout, (code - REPORTED) as usize)),
        }
    }
}

impl Drop for Native {
    fn drop(&mut self) {
        // SAFETY: calls borrow `self`, so none is running, and the routines go with it.
        unsafe { ManuallyDrop::take(&mut self.module).free_memory() }
    }
}

impl fmt::Debug for Native {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Native").finish_non_exhaustive()
    }
}
