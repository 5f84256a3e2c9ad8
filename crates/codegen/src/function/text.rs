//! Views of strings, which are one word each: see [`Text`].

use std::rc::Rc;

use basicc_abi::{Text, functions as rt};
use basicc_ir::Relation;
use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{InstBuilder, MemFlagsData, Value, types};

use super::Translator;
use crate::Error;

impl Translator<'_> {
    pub(super) fn text_constant(&mut self, text: &Rc<[u8]>) -> Value {
        if text.is_empty() {
            return self.int(0);
        }
        let offset = self.symbols.text_offset(text);
        let texts = self.symbols.address_of(self.symbols.texts, &mut self.builder);
        self.add(texts, (offset | text.len() << Text::ADDRESS_BITS) as i64)
    }

    pub(super) fn text_length(&mut self, text: Value) -> Value {
        self.shift_right(text, Text::ADDRESS_BITS)
    }

    fn text_address(&mut self, text: Value) -> Value {
        self.mask(text, (1 << Text::ADDRESS_BITS) - 1)
    }

    fn view(&mut self, text: Value, start: Value, count: Value) -> Value {
        let (address, length) = (self.text_address(text), self.shift_left(count, Text::ADDRESS_BITS));
        let address = self.builder.ins().iadd(address, start);
        self.builder.ins().bor(address, length)
    }

    pub(super) fn slice(&mut self, text: Value, start: Value, count: Value) -> Value {
        let length = self.text_length(text);
        let start = self.builder.ins().umin(start, length);
        let left = self.builder.ins().isub(length, start);
        let count = self.builder.ins().umin(count, left);
        self.view(text, start, count)
    }

    pub(super) fn tail(&mut self, text: Value, count: Value) -> Value {
        let length = self.text_length(text);
        let count = self.builder.ins().umin(count, length);
        let start = self.builder.ins().isub(length, count);
        self.view(text, start, count)
    }

    fn load_first_byte(&mut self, address: Value) -> Value {
        self.builder.ins().uload8(types::I64, MemFlagsData::trusted(), address, 0)
    }

    pub(super) fn first_byte(&mut self, text: Value) -> Value {
        let (length, address) = (self.text_length(text), self.text_address(text));
        // An empty string may have no address, so any readable byte stands in for its first.
        let address = self.builder.ins().select(length, address, self.base);
        let (byte, none) = (self.load_first_byte(address), self.int(-1));
        self.builder.ins().select(length, byte, none)
    }

    /// Most unequal strings differ in length or in their first or last byte, and two bytes are then all there are.
    pub(super) fn text_equal(&mut self, left: Value, right: Value) -> Result<Value, Error> {
        let done = self.builder.create_block();
        let result = self.builder.append_block_param(done, types::I8);
        let [no, yes] = [0, 1].map(|truth| self.builder.ins().iconst(types::I8, truth));
        let (length, other_length) = (self.text_length(left), self.text_length(right));
        let same_length = self.builder.ins().icmp(IntCC::Equal, length, other_length);
        self.leave_unless(same_length, done, &[no]);
        self.leave_unless(length, done, &[yes]);
        let last = self.add(length, -1);
        let [ends, other_ends] = [left, right].map(|text| {
            let first = self.text_address(text);
            let last = self.builder.ins().iadd(first, last);
            let (first, last) = (self.load_first_byte(first), self.load_first_byte(last));
            let last = self.shift_left(last, 8);
            self.builder.ins().bor(first, last)
        });
        let same_ends = self.builder.ins().icmp(IntCC::Equal, ends, other_ends);
        self.leave_unless(same_ends, done, &[no]);
        let has_middle = self.compare_with(IntCC::UnsignedGreaterThan, length, 2);
        self.leave_unless(has_middle, done, &[yes]);
        let outcome = self.compute(&rt::text_compare, &[left, right])?;
        let is_equal = self.compare_with(IntCC::Equal, outcome, Relation::EQUAL.bits().into());
        self.builder.ins().jump(done, &[is_equal.into()]);
        self.switch_to(done);
        Ok(result)
    }
}
