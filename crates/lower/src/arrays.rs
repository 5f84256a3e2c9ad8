//! Arrays: in fixed memory where their shape is known, and otherwise on the heap behind a descriptor.
//!
//! The first subscript varies fastest, as in the originals.

use basicc_abi::{ARRAY_SPACE, Error, functions as rt};
use basicc_flow::Flow;
use basicc_hir::{self as hir, Bounds, Expr, Shape};
use basicc_ir::{
    Array, ArrayId, ArrayStorage, Cell, Data, Failure, Home, IntOp, Op, Primitive, Relation, Terminator, Type, Value,
    VarId,
};
use index_vec::IndexVec;

use crate::Lowerer;
use crate::steps::Slot;
use crate::storage::cell;

/// Arrays beyond this many bytes in all go on the heap, so that code can reach all fixed data by short offsets.
const FIXED_SPACE: i64 = 64 << 20;

pub(crate) struct Layout {
    array: ArrayId,
    /// How many dimensions it has been given, or 0 before its DIM.
    rank: VarId,
    dimensions: Vec<Dimension>,
}

#[derive(Clone, Copy)]
struct Dimension {
    lower: Quantity,
    extent: Quantity,
}

#[derive(Clone, Copy)]
enum Quantity {
    Known(i64),
    In(VarId),
}

impl Layout {
    pub(crate) fn all(flow: &Flow<'_>, data: &mut Data) -> IndexVec<hir::ArrayId, Self> {
        let mut space = FIXED_SPACE;
        let layout = |(id, array): (hir::ArrayId, &hir::Array)| {
            let (name, element) = (&array.name, cell(flow.program, array.element));
            let rank = data.add_var(format!("{name}.rank"), Cell::Int32, Home::Global);
            let bounds = flow.arrays[id].bounds.as_deref();
            let length = bounds.and_then(length_of).filter(|&length| length <= space / i64::from(element.size()));
            let (Some(bounds), Some(length)) = (bounds, length) else { return Self::on_heap(flow, id, rank, data) };
            space -= length * i64::from(element.size());
            let known = |&(lower, upper)| Dimension {
                lower: Quantity::Known(lower),
                extent: Quantity::Known(upper - lower + 1),
            };
            Self {
                array: data.add_fixed_array(name, element, length as u32),
                rank,
                dimensions: bounds.iter().map(known).collect(),
            }
        };
        flow.program.arrays.iter_enumerated().map(layout).collect()
    }

    fn on_heap(flow: &Flow<'_>, id: hir::ArrayId, rank: VarId, data: &mut Data) -> Self {
        let (array, facts) = (&flow.program.arrays[id], &flow.arrays[id]);
        let mut var = |part: &str, cell| data.add_var(format!("{}.{part}", array.name), cell, Home::Global);
        let mut dimension = |_| Dimension {
            lower: facts.lower_bound.map_or_else(|| Quantity::In(var("lower", Cell::Int32)), Quantity::Known),
            extent: Quantity::In(var("extent", Cell::Int32)),
        };
        let dimensions = (0..facts.ranks.last().copied().unwrap_or_default()).map(&mut dimension).collect();
        let storage =
            ArrayStorage::Heap { base: var("base", Cell::Word(Type::Int)), length: var("length", Cell::Int32) };
        let element = cell(flow.program, array.element);
        Self {
            array: data.arrays.push(Array { name: array.name.clone(), element, storage, exposed: false }),
            rank,
            dimensions,
        }
    }
}

fn length_of(bounds: &[(i64, i64)]) -> Option<i64> {
    bounds
        .iter()
        .try_fold(1_i64, |length, (lower, upper)| length.checked_mul(upper - lower + 1).filter(|&length| length > 0))
}

impl Lowerer<'_> {
    pub(crate) fn element(&mut self, id: hir::ArrayId, subscripts: &[Expr]) -> Slot {
        let layout = &self.cx.storage.arrays[id];
        let subscripts: Vec<_> = subscripts.iter().map(|subscript| self.value(subscript)).collect();
        if matches!(self.ir.data.arrays[layout.array].storage, ArrayStorage::Heap { .. }) {
            self.require_shape(id, subscripts.len());
        }
        let mut offsets = Vec::new();
        for (&subscript, dimension) in subscripts.iter().zip(&layout.dimensions) {
            let (lower, extent) = (self.quantity(dimension.lower), self.quantity(dimension.extent));
            let offset = self.ir.int_op(IntOp::Subtract, subscript, lower);
            let is_inside = self.ir.primitive(Primitive::Below, &[offset, extent]);
            self.ir.effect(Op::Check(Failure::Subscript), &[is_inside, subscript]);
            offsets.push((offset, extent));
        }
        let last = offsets.pop().map_or_else(|| self.ir.int(0), |(offset, _)| offset);
        let index = offsets.into_iter().rfold(last, |outer, (offset, extent)| {
            let scaled = self.ir.int_op(IntOp::Multiply, outer, extent);
            self.ir.int_op(IntOp::Add, scaled, offset)
        });
        Slot::Element(layout.array, index)
    }

    fn quantity(&mut self, quantity: Quantity) -> Value {
        match quantity {
            Quantity::Known(value) => self.ir.int(value),
            Quantity::In(var) => self.ir.load(var),
        }
    }

    /// Makes sure that an array on the heap has `rank` dimensions, giving it its implicit ones if it has none.
    fn require_shape(&mut self, id: hir::ArrayId, rank: usize) {
        let (facts, rank_var) = (&self.cx.flow.arrays[id], self.cx.storage.arrays[id].rank);
        let implicit = match &self.cx.program.arrays[id].shape {
            Shape::Fixed(bounds) => Some(bounds.clone()),
            Shape::Executed { implicit } => {
                implicit.filter(|_| facts.used_undimensioned).map(|bounds| vec![bounds; rank])
            }
        };
        if let Some(bounds) = implicit {
            let (allocate, ready) = (self.ir.new_cold_sibling(), self.ir.new_sibling());
            let current = self.ir.load(rank_var);
            let is_shaped = self.ir.compare_with(Relation::UNEQUAL, current, 0);
            self.ir.continue_in(Terminator::Branch(is_shaped, [ready, allocate]), allocate);
            let bounds: Vec<_> =
                bounds.iter().map(|&(lower, upper)| (self.ir.int(lower), self.ir.int(upper))).collect();
            self.allocate(id, &bounds);
            self.ir.continue_in(Terminator::Jump(ready), ready);
        }
        // An array that has no shape has extents of 0, which no subscript fits.
        if facts.ranks.len() > 1 {
            let current = self.ir.load(rank_var);
            let matches = self.ir.compare_with(Relation::EQUAL, current, rank as i64);
            self.ir.require(matches, Error::Subscript);
        }
    }

    pub(crate) fn dimension(&mut self, id: hir::ArrayId, bounds: &[Bounds]) {
        let bounds: Vec<_> =
            bounds.iter().map(|bounds| (self.value(&bounds.lower), self.value(&bounds.upper))).collect();
        let rank = self.ir.load(self.cx.storage.arrays[id].rank);
        let is_new = self.ir.compare_with(Relation::EQUAL, rank, 0);
        self.ir.require(is_new, Error::Redimensioned);
        self.allocate(id, &bounds);
    }

    /// The bounds fit 32 bits. Nothing is stored until nothing more can fail.
    fn allocate(&mut self, id: hir::ArrayId, bounds: &[(Value, Value)]) {
        let layout = &self.cx.storage.arrays[id];
        let Array { storage, element, .. } = self.ir.data.arrays[layout.array];
        if let ArrayStorage::Heap { base, length } = storage {
            let (mut total, mut stores) = (self.ir.int(1), Vec::new());
            for (&(lower, upper), dimension) in bounds.iter().zip(&layout.dimensions) {
                let span = self.ir.int_op(IntOp::Subtract, upper, lower);
                self.ir.require_within(span, 0, i64::MAX, Error::Subscript);
                let extent = self.ir.int_op_with(IntOp::Add, span, 1);
                total = self.ir.int_op(IntOp::Multiply, total, extent);
                self.ir.require_within(total, 1, ARRAY_SPACE, Error::OutOfMemory);
                stores.extend([(dimension.lower, lower), (dimension.extent, extent)]);
            }
            let bytes = self.ir.int_op_with(IntOp::Multiply, total, element.size().into());
            let address = self.int_call(&rt::array_allocate, &[bytes]);
            for (quantity, value) in
                stores.into_iter().chain([(Quantity::In(base), address), (Quantity::In(length), total)])
            {
                if let Quantity::In(var) = quantity {
                    self.ir.store(var, value);
                }
            }
        }
        self.ir.store_int(layout.rank, bounds.len() as i64);
    }

    pub(crate) fn erase(&mut self, id: hir::ArrayId) {
        let rank = self.ir.load(self.cx.storage.arrays[id].rank);
        self.ir.require_within(rank, 1, i64::MAX, Error::IllegalArgument);
        self.forget_array(id);
    }

    /// Puts an array back as it was at the start of the run.
    pub(crate) fn forget_array(&mut self, id: hir::ArrayId) {
        let layout = &self.cx.storage.arrays[id];
        let Array { storage, element, .. } = self.ir.data.arrays[layout.array];
        let (base, length) = (self.ir.array_base(layout.array), self.ir.array_length(layout.array));
        if element == Cell::Word(Type::Text) {
            self.call(&rt::text_free_all, &[base, length]);
        }
        let bytes = self.ir.int_op_with(IntOp::Multiply, length, element.size().into());
        let mut descriptor = vec![Quantity::In(layout.rank)];
        match storage {
            ArrayStorage::Fixed { .. } => self.call(&rt::memory_zero, &[base, bytes]),
            ArrayStorage::Heap { base: base_var, length } => {
                self.call(&rt::array_free, &[base, bytes]);
                descriptor.extend([Quantity::In(base_var), Quantity::In(length)]);
            }
        }
        for quantity in descriptor.into_iter().chain(layout.dimensions.iter().map(|dimension| dimension.extent)) {
            if let Quantity::In(var) = quantity {
                self.ir.store_int(var, 0);
            }
        }
    }
}
