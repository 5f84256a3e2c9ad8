//! Compiles the IR to an object file with Cranelift. No other crate names Cranelift.

mod function;
mod globals;
mod image;
mod symbols;

use std::fmt::Write;

use basicc_ir::Program;
use cranelift_codegen::isa::{self, OwnedTargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::FunctionBuilderContext;
use cranelift_module::Module;
use cranelift_object::{ObjectBuilder, ObjectModule};
use target_lexicon::{Architecture, Triple};

use globals::Globals;
use symbols::Symbols;

/// A failure of the compiler itself, and not of the program.
#[derive(Debug, thiserror::Error)]
#[error("code generation failed: {0}")]
pub struct Error(String);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Optimise {
    No,
    Yes,
}

/// A stage to write out as text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Listing {
    Clif,
    Assembly,
}

pub struct Object {
    pub bytes: Vec<u8>,
    /// Empty unless it was asked for.
    pub listing: String,
}

pub fn compile(program: &Program, optimise: Optimise, wanted: Option<Listing>) -> Result<Object, Error> {
    let builder = ObjectBuilder::new(target(optimise)?, "program", cranelift_module::default_libcall_names());
    let globals = Globals::lay_out(program)?;
    let mut symbols = Symbols::declare(ObjectModule::new(builder.map_err(failure)?), program, &globals)?;
    let (mut context, mut scratch) = (symbols.module.make_context(), FunctionBuilderContext::new());
    let (mut code, mut listing) = (Vec::new(), String::new());
    for (id, source) in program.functions.iter_enumerated() {
        function::translate(program, source, &globals, &mut symbols, &mut context.func, &mut scratch)?;
        if wanted == Some(Listing::Clif) {
            writeln!(listing, "; {}\n{}", source.name, context.func).map_err(failure)?;
        }
        context.set_disasm(wanted == Some(Listing::Assembly));
        symbols.module.define_function(symbols.functions[id], &mut context).map_err(failure)?;
        let compiled = context.compiled_code().ok_or_else(|| failure("no code was made"))?;
        if let Some(assembly) = &compiled.vcode {
            writeln!(listing, "{}:\n{assembly}", source.name).map_err(failure)?;
        }
        code.push(image::Code::of(symbols.functions[id], compiled));
        symbols.module.clear_context(&mut context);
    }
    image::define(&mut symbols, program, &code)?;
    Ok(Object { bytes: symbols.finish()?.finish().emit().map_err(failure)?, listing })
}

/// The building machine's architecture, without its particular processor's extensions.
fn target(optimise: Optimise) -> Result<OwnedTargetIsa, Error> {
    let mut flags = settings::builder();
    let level = if optimise == Optimise::Yes { "speed" } else { "none" };
    let verify = if cfg!(debug_assertions) { "true" } else { "false" };
    for (name, value) in
        [("opt_level", level), ("enable_verifier", verify), ("is_pic", "true"), ("unwind_info", "false")]
    {
        flags.set(name, value).map_err(failure)?;
    }
    let mut isa = isa::lookup(Triple::host()).map_err(failure)?;
    if Triple::host().architecture == Architecture::X86_64 {
        // INT and the exact formats need SSE4.1's rounding, which every x86-64 processor since 2011 has.
        isa.enable("x86-64-v2").map_err(failure)?;
    }
    isa.finish(settings::Flags::new(flags)).map_err(failure)
}

fn failure(cause: impl std::fmt::Debug) -> Error {
    Error(format!("{cause:?}"))
}
