//! Views of strings, which are one word each: see [`Text`].

use std::rc::Rc;

use basicc_abi::{Text, functions as rt};
use basicc_ir::{Heat, Primitive, Relation};
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{Block, InstBuilder, MemFlagsData, Value, types};

use super::{Known, Operand, Translator};
use crate::Error;

/// The two halves of a string's word. Cranelift drops whichever form is not used.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct View {
    address: Value,
    pub length: Value,
    is_one_byte: bool,
}

const FLAGS: MemFlagsData = MemFlagsData::new().with_notrap();

impl Translator<'_> {
    pub(super) fn constant_view(&mut self, text: &Rc<[u8]>) -> View {
        let offset = self.symbols.text_offset(text);
        let texts = self.symbols.address_of(self.symbols.texts, &mut self.builder);
        let address = if text.is_empty() { self.int(0) } else { self.add(texts, offset as i64) };
        View { address, length: self.int(text.len() as i64), is_one_byte: text.len() == 1 }
    }

    pub(super) fn view_of(&mut self, text: Operand) -> View {
        if let Known::View(view) = text.known {
            return view;
        }
        let address = self.mask(text.value, (1 << Text::ADDRESS_BITS) - 1);
        View { address, length: self.shift_right(text.value, Text::ADDRESS_BITS), is_one_byte: false }
    }

    pub(super) fn packed(&mut self, view: View) -> Value {
        let length = self.shift_left(view.length, Text::ADDRESS_BITS);
        self.builder.ins().iadd(view.address, length)
    }

    /// The result of an operation that gives a part of another string.
    pub(super) fn view_made_by(&mut self, primitive: Primitive, operands: &[Operand]) -> Option<View> {
        let (whole, start, length) = match (primitive, operands) {
            (Primitive::Character, [code]) => (self.constant_view(&(0..=u8::MAX).collect()), code.value, self.int(1)),
            (Primitive::Slice, &[text, start, count]) => {
                let whole = self.view_of(text);
                let start = self.builder.ins().umin(start.value, whole.length);
                let left = self.builder.ins().isub(whole.length, start);
                (whole, start, self.builder.ins().umin(count.value, left))
            }
            (Primitive::Tail, &[text, count]) => {
                let whole = self.view_of(text);
                let count = self.builder.ins().umin(count.value, whole.length);
                (whole, self.builder.ins().isub(whole.length, count), count)
            }
            _ => return None,
        };
        let address = self.builder.ins().iadd(whole.address, start);
        Some(View { address, length, is_one_byte: primitive == Primitive::Character })
    }

    pub(super) fn first_byte(&mut self, text: Operand) -> Value {
        let View { address, length, .. } = self.view_of(text);
        // An empty string may have no address, so any readable byte stands in for its first.
        let address = self.builder.ins().select(length, address, self.base);
        let (byte, none) = (self.builder.ins().uload8(types::I64, FLAGS, address, 0), self.int(-1));
        self.builder.ins().select(length, byte, none)
    }

    pub(super) fn text_equal(&mut self, left: Operand, right: Operand) -> Result<Value, Error> {
        if self.block.heat != Heat::Hot {
            let outcome = self.compute(&rt::text_compare, &[left.value, right.value])?;
            return Ok(self.means_equal(outcome));
        }
        let (outcomes, done) = ([(); 2].map(|()| self.builder.create_block()), self.builder.create_block());
        self.branch_on_text(left, right, outcomes)?;
        for (block, truth) in outcomes.into_iter().zip([1, 0]) {
            self.switch_to(block);
            let truth = self.builder.ins().iconst(types::I8, truth);
            self.builder.ins().jump(done, &[truth.into()]);
        }
        self.switch_to(done);
        Ok(self.builder.append_block_param(done, types::I8))
    }

    /// Most unequal strings differ in length or in their first two bytes, and those are often all there are.
    pub(super) fn branch_on_text(
        &mut self,
        left: Operand,
        right: Operand,
        [equal, unequal]: [Block; 2],
    ) -> Result<(), Error> {
        let views @ [one, other] = [left, right].map(|text| self.view_of(text));
        let same_length = self.builder.ins().icmp(IntCC::Equal, one.length, other.length);
        self.leave_unless(same_length, unequal, &[]);
        if !one.is_one_byte && !other.is_one_byte {
            let short = self.builder.create_block();
            let has_two = self.compare_with(IntCC::UnsignedGreaterThanOrEqual, other.length, 2);
            self.leave_unless(has_two, short, &[]);
            let [start, other_start] = views.map(|view| self.builder.ins().uload16(types::I64, FLAGS, view.address, 0));
            let same_start = self.builder.ins().icmp(IntCC::Equal, start, other_start);
            self.leave_unless(same_start, unequal, &[]);
            let has_more = self.compare_with(IntCC::UnsignedGreaterThan, other.length, 2);
            self.leave_unless(has_more, equal, &[]);
            let words = views.map(|view| self.packed(view));
            let outcome = self.compute_aside(&rt::text_compare, &words)?;
            let is_equal = self.means_equal(outcome);
            self.builder.ins().brif(is_equal, equal, &[], unequal, &[]);
            self.switch_to(short);
            self.leave_unless(other.length, equal, &[]);
        }
        let [byte, other_byte] = views.map(|view| self.builder.ins().uload8(types::I64, FLAGS, view.address, 0));
        let is_equal = self.builder.ins().icmp(IntCC::Equal, byte, other_byte);
        self.builder.ins().brif(is_equal, equal, &[], unequal, &[]);
        Ok(())
    }

    fn means_equal(&mut self, outcome: Value) -> Value {
        self.compare_with(IntCC::Equal, outcome, Relation::EQUAL.bits().into())
    }
}
