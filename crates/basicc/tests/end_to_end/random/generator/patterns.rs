//! The shapes of code that a pass looks for, and that chance would seldom make.

use super::{FRACTIONS, Family, Generator, WHOLES};

impl Generator {
    /// A counted loop over arrays, mostly with no branch, whose subscripts sometimes run off an end.
    pub(super) fn kernel(&mut self) {
        let counter = if matches!(self.family, Family::Mbasic | Family::Quick) && self.rng.bool() { "U%" } else { "U" };
        let margin = if self.dares() { 0 } else { 2 };
        let (low, high) = (margin + self.rng.u8(..3), 40 - margin - self.rng.u8(..3));
        let header = match self.rng.u8(..6) {
            0 => format!("{high} TO {low} STEP -{}", self.rng.u8(1..4)),
            1 => format!("{low} TO {}", self.remainder(41 - u32::from(margin))),
            2 => format!("{low} TO {high} STEP 1+{}", self.remainder(3)),
            _ => format!("{low} TO {high}"),
        };
        self.line(format!("FOR {counter}={header}"));
        for _ in 0..self.rng.u8(1..4) {
            let [here, there] = [(); 2].map(|()| self.pick(&["#", "#", "#+1", "#-2", "40-#"]).replace('#', counter));
            let (whole, fraction, skip) = (self.pick(&WHOLES[..4]), self.pick(&FRACTIONS), self.label());
            if self.rng.u8(..6) == 0 {
                self.line(format!("IF G({there})>{whole} THEN {skip}"));
            }
            let statement = match self.rng.u8(..9) {
                0 | 1 => format!("G({here})={}", self.whole(0)),
                2 => format!("H({here})={}", self.fraction(0)),
                3 => format!("G({here})=G({there})+{counter}"),
                4 => format!("{whole}={whole}+G({here})"),
                5 => format!("{fraction}={fraction}+H({here})*H({there})"),
                6 => format!("H({here})=(H({there})+{counter})/{}", self.pick(&["2", "3"])),
                7 if self.dares() => format!("H({here})=H({there})*{}", self.pick(&["1E9", "H(3)", "G(2*U)"])),
                _ => format!("{whole}={}", self.whole(1)),
            };
            self.line(format!("LET {statement}"));
            self.place(skip);
        }
        self.lines([format!("NEXT {counter}"), format!("PRINT {counter};")]);
    }

    /// Divides a number by another if that goes exactly, or now and then if it does not.
    pub(super) fn reduction(&mut self) {
        let (name, skip) = (self.pick(&WHOLES[..4]), self.label());
        let divisor = if self.dares() { self.pick(&WHOLES) } else { self.pick(&["2", "3", "7"]) };
        let mut sides = [format!("{name}/{divisor}"), format!("INT({name}/{divisor})")];
        self.rng.shuffle(&mut sides);
        let relation = if self.dares() { "=" } else { "<>" };
        self.lines([format!("IF {} THEN {skip}", sides.join(relation)), format!("LET {name}={name}/{divisor}")]);
        self.place(skip);
    }

    pub(super) fn tree_walk(&mut self) {
        let (tree, leaf, step) = (self.tree, self.label(), self.pick(&["G(E)+1", "G(E+1)+E", "G(0)-A"]));
        self.place(tree);
        self.lines([format!("IF E>3 THEN {leaf}"), "LET E=E+1".into(), format!("GOSUB {tree}")]);
        self.lines([format!("LET G(E)={step}"), format!("GOSUB {tree}"), "LET E=E-1".into()]);
        self.place(leaf);
        self.line("RETURN");
    }

    /// QuickBASIC's: one takes an array, and one calls itself.
    pub(super) fn procedures(&mut self) {
        let (first, factor) = (self.rng.u8(..2), self.pick(&["1", "3", "9000"]));
        self.lines([
            "SUB SHIFT(T(),N%,S)",
            &format!("FOR I%={first} TO N%"),
            "T(I%)=T(I%+1)/2",
            "S=S+T(I%)",
            "NEXT",
            "END SUB",
        ]);
        let sum = format!("IF N%<2 THEN TREE&=N% ELSE T&=TREE&(N%-1): TREE&=T&*{factor}+TREE&(N%-2)");
        self.lines(["FUNCTION TREE&(N%)", &sum, "END FUNCTION"]);
    }
}
