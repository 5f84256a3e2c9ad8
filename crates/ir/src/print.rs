//! The IR as text.

use std::fmt::{self, Display, Formatter};

use crate::graph::reverse_postorder;
use crate::{
    ArrayId, Cell, Constant, Failure, Function, Heat, Home, Instruction, Op, Primitive, Program, Relation, Terminator,
    Type, VarId,
};

impl Display for Program {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (id, var) in self.data.vars.iter_enumerated() {
            let home = if var.home == Home::Global { "global" } else { "local" };
            writeln!(f, "{home} {}: {}", self.var_name(id), var.cell)?;
        }
        for (id, array) in self.data.arrays.iter_enumerated() {
            writeln!(f, "array {}: {}", self.array_name(id), array.element)?;
        }
        self.functions.iter().try_for_each(|function| self.write_function(function, f))
    }
}

impl Program {
    fn var_name(&self, var: VarId) -> String {
        format!("{}@{}", self.data.vars[var].name, var.index())
    }

    fn array_name(&self, array: ArrayId) -> String {
        format!("{}@{}", self.data.arrays[array].name, array.index())
    }

    fn write_function(&self, function: &Function, f: &mut Formatter<'_>) -> fmt::Result {
        let parameters =
            listed(function.parameters.iter().map(|&value| format!("{value}: {}", function.values[value])));
        let result = function.result.map_or(String::new(), |ty| format!(" -> {ty}"));
        writeln!(f, "\nfunction {}({parameters}){result}", function.name)?;
        for id in reverse_postorder(function) {
            let block = &function.blocks[id];
            let handler = block.on_error.map_or(String::new(), |handler| format!(" on error {handler}"));
            let heat = match block.heat {
                Heat::Cold => " cold",
                Heat::Plain => "",
                Heat::Hot => " hot",
            };
            writeln!(f, "{id}:{heat}{handler}")?;
            let mut line = None;
            for instruction in &block.instructions {
                let number = instruction.line.and_then(|line| self.lines[line].number);
                if let Some(number) = number.filter(|&number| line.replace(number) != Some(number)) {
                    writeln!(f, "    ; line {number}")?;
                }
                writeln!(f, "    {}", self.instruction(instruction).trim_end())?;
            }
            writeln!(f, "    {}", block.terminator)?;
        }
        Ok(())
    }

    fn instruction(&self, instruction: &Instruction) -> String {
        let operands = listed(&instruction.operands);
        let operation = match &instruction.op {
            Op::Constant(constant) => constant.to_string(),
            Op::Primitive(primitive) => format!("{primitive} {operands}"),
            Op::Load(var) => format!("load {}", self.var_name(*var)),
            Op::Store(var) => format!("store {}, {operands}", self.var_name(*var)),
            Op::LoadElement(array) => format!("load_element {}, {operands}", self.array_name(*array)),
            Op::StoreElement(array) => format!("store_element {}, {operands}", self.array_name(*array)),
            Op::StoreElementIf(array) => format!("store_element_if {}, {operands}", self.array_name(*array)),
            Op::FillElements(array) => format!("fill_elements {}, {operands}", self.array_name(*array)),
            Op::AddressOf(var) => format!("address_of {}", self.var_name(*var)),
            Op::LoadAt(cell) => format!("load_at {cell}, {operands}"),
            Op::StoreAt(cell) => format!("store_at {cell}, {operands}"),
            Op::Runtime(function) => format!("runtime {}({operands})", function.name),
            Op::Call(function) => format!("call {}({operands})", self.functions[*function].name),
            Op::Check(Failure::Raise(error)) => format!("check {operands} else raise {error}"),
            Op::Check(Failure::Subscript) => format!("check {operands} else raise subscript"),
            Op::Check(Failure::Exit(block)) => format!("check {operands} else {block}"),
            Op::StackHasRoom => "stack_has_room".to_owned(),
        };
        instruction.result.map_or(String::new(), |result| format!("{result} = ")) + &operation
    }
}

fn listed(items: impl IntoIterator<Item: Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

impl Display for Terminator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Jump(target) => write!(f, "jump {target}"),
            Self::Branch(condition, [then, otherwise]) => write!(f, "branch {condition}, {then}, {otherwise}"),
            Self::Switch(index, targets) => write!(f, "switch {index}, [{}]", listed(targets)),
            Self::Return(Some(value)) => write!(f, "return {value}"),
            Self::Return(None) => write!(f, "return"),
            Self::Unreachable => write!(f, "unreachable"),
        }
    }
}

impl Display for Primitive {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(op) => write!(f, "int.{op}"),
            Self::IntCompare(relation) => write!(f, "int.{relation}"),
            Self::Within { least, most } => write!(f, "int.within({least}..={most})"),
            Self::Below => write!(f, "int.below"),
            Self::And => write!(f, "bool.and"),
            Self::Or => write!(f, "bool.or"),
            Self::Not => write!(f, "bool.not"),
            Self::Select => write!(f, "int.select"),
            Self::Truth => write!(f, "bool.truth"),
            Self::Binary(format, op) => write!(f, "{format}.{op}"),
            Self::BinaryRounded(format, op) => write!(f, "{format}.{op}.round"),
            Self::Unary(format, op) => write!(f, "{format}.{op}"),
            Self::SureBinary(format, op) => write!(f, "{format}.{op}.sure"),
            Self::SureUnary(format, op) => write!(f, "{format}.{op}.sure"),
            Self::Compare(format, relation) => write!(f, "{format}.{relation}"),
            Self::FromInt(format) => write!(f, "{format}.from_int"),
            Self::ToInt(format, rounding) => write!(f, "{format}.to_int.{rounding}"),
            Self::Convert { from, to } => write!(f, "{from}.to.{to}"),
            Self::Character => write!(f, "text.character"),
            Self::Length => write!(f, "text.length"),
            Self::Slice => write!(f, "text.slice"),
            Self::Tail => write!(f, "text.tail"),
            Self::FirstByte => write!(f, "text.first_byte"),
            Self::TextEqual => write!(f, "text.equal"),
        }
    }
}

impl Display for Relation {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        const NAMES: [&str; 8] = ["never", "less", "equal", "at_most", "greater", "unequal", "at_least", "always"];
        f.write_str(NAMES[usize::from(self.bits() & 7)])
    }
}

impl Display for Constant {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool(value) => write!(f, "{value}"),
            Self::Int(value) => write!(f, "{value}"),
            Self::Real(format, value) => write!(f, "{format} {:?}", format.to_f64(*value)),
            Self::Text(text) => write!(f, "\"{}\"", text.escape_ascii()),
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bool => write!(f, "bool"),
            Self::Int => write!(f, "int"),
            Self::Real(format) => write!(f, "{format}"),
            Self::Text => write!(f, "text"),
        }
    }
}

impl Display for Cell {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int16 => write!(f, "int16"),
            Self::Int32 => write!(f, "int32"),
            Self::Bounded(most) => write!(f, "int within {most}"),
            Self::Rounded(format) => write!(f, "rounded {format}"),
            Self::Word(ty) => write!(f, "{ty}"),
            Self::Shape => write!(f, "shape"),
            Self::Bytes(size) => write!(f, "{size} bytes"),
        }
    }
}
