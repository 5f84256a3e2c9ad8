//! IS-BASIC's decimal floating point.

mod float;

pub(crate) use float::Decimal;

use crate::{Binary, Fault, Format, Real, Unary};

#[inline]
pub(crate) fn binary(operation: Binary, left: Real, right: Real) -> Result<Real, Fault> {
    let (left, right) = (Decimal::unpack(left), Decimal::unpack(right));
    let result = match operation {
        Binary::Add => left.add(right),
        Binary::Subtract => left.subtract(right),
        Binary::Multiply => left.multiply(right),
        Binary::Divide => left.divide(right),
        Binary::Power => {
            Decimal::from_f64(Format::Double.binary(operation, Real(left.to_f64()), Real(right.to_f64()))?.0)
        }
    };
    Ok(result?.pack())
}

#[inline]
pub(crate) fn unary(operation: Unary, operand: Real) -> Result<Real, Fault> {
    let x = Decimal::unpack(operand);
    let result = match operation {
        Unary::Negate => x.negate(),
        Unary::Abs => x.abs(),
        Unary::Sign => Decimal::from_int(x.sign()),
        Unary::Floor => x.floor(),
        Unary::Truncate => x.truncate(0),
        Unary::Round | Unary::RoundLimit => x.rounded().checked()?,
        _ => Decimal::from_f64(Format::Double.unary(operation, Real(x.to_f64()))?.0)?,
    };
    Ok(result.pack())
}
