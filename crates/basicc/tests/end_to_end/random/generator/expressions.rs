use super::{FRACTIONS, Family, Generator, INTEGERS, STRINGS, WHOLES};

const EDGES: [&str; 12] = [
    "255",
    "32767",
    "32768",
    "65536",
    "16777215",
    "16777217",
    "1073741823",
    "2147483647",
    "4294967295",
    "9999999999",
    "1E15",
    "9007199254740991",
];
const DECIMALS: [&str; 8] = [".1", ".5", "2.5", ".333333333", "1.0000001", "123.456", "1E-9", "1E18"];

impl Generator {
    pub(super) fn condition(&mut self) -> String {
        let relation = self.pick(&["<", "<=", "=", "<>", ">=", ">"]);
        match self.rng.u8(..8) {
            0 => format!("{}{relation}{}", self.fraction(1), self.fraction(1)),
            1 if self.is_microsoft() => format!("{}{relation}{}", self.string(1), self.string(1)),
            2 if self.family != Family::Minimal => {
                format!("{} {} {}", self.condition(), self.pick(&["AND", "OR"]), self.condition())
            }
            _ => format!("{}{relation}{}", self.whole(1), self.whole(0)),
        }
    }

    pub(super) fn remainder(&mut self, modulus: u32) -> String {
        let name = self.pick(&WHOLES);
        format!("({name}-INT({name}/{modulus})*{modulus})")
    }

    pub(super) fn subscript(&mut self, extent: u32) -> String {
        if self.dares() { self.pick(&WHOLES).to_owned() } else { self.remainder(extent) }
    }

    /// Minimal BASIC's lines are short, so each expression is drawn again until it is.
    fn short(&mut self, mut draw: impl FnMut(&mut Self) -> String) -> String {
        let most = if self.family == Family::Minimal { 22 } else { 70 };
        std::iter::repeat_with(|| draw(self)).find(|text| text.len() <= most).unwrap()
    }

    pub(super) fn whole(&mut self, depth: u32) -> String {
        self.short(|this| match (depth.checked_sub(1), this.rng.u8(..16)) {
            (None, _) if this.dares() => this.pick(&EDGES).to_owned(),
            (None, 0..=4) => this.rng.u8(..30).to_string(),
            (None, 5) if this.is_microsoft() => this.pick(&INTEGERS).to_owned(),
            (None, _) => this.pick(&WHOLES).to_owned(),
            (Some(depth), 0..=6) => {
                format!("({}{}{})", this.whole(depth), this.pick(&["+", "-", "*"]), this.whole(depth))
            }
            (Some(depth), 7) if this.dares() => format!("INT({}/{})", this.whole(depth), this.whole(depth)),
            (Some(depth), 7) => format!("INT({}/{})", this.whole(depth), this.pick(&["2", "7", "(-3)", "(1+K*K)"])),
            (Some(depth), 8) => format!("{}({})", this.pick(&["ABS", "SGN", "INT"]), this.whole(depth)),
            (Some(depth), 9) => format!("{}({})", this.pick(&["INT", "SGN"]), this.fraction(depth)),
            (Some(depth), 10) => format!("(-{})", this.whole(depth)),
            (Some(_), 11) => format!("P({})", this.subscript(10)),
            (Some(_), 12) => format!("Q({},2)", this.subscript(10)),
            (Some(depth), 13) if this.functions > 0 => {
                format!("{}({})", this.pick(&["FNA", "FNB", "FNC"][..this.functions]), this.whole(depth))
            }
            (Some(_), 15) if this.family == Family::Quick && this.functions > 1 => {
                format!("TREE&({}+0)", this.remainder(7))
            }
            (Some(depth), 14) if this.is_microsoft() => match this.rng.u8(..3) {
                0 => format!("({}<{})", this.whole(depth), this.whole(depth)),
                1 => format!("({} AND {})", this.subscript(1000), this.pick(&["15", "M%", "-2"])),
                _ => format!("LEN({})", this.string(depth)),
            },
            (Some(_), _) => this.whole(0),
        })
    }

    pub(super) fn fraction(&mut self, depth: u32) -> String {
        self.short(|this| match (depth.checked_sub(1), this.rng.u8(..10)) {
            (None, 0..=2) => {
                let count = if this.dares() { DECIMALS.len() } else { 6 };
                this.pick(&DECIMALS[..count]).to_owned()
            }
            (None, _) => this.pick(&FRACTIONS).to_owned(),
            (Some(depth), 0..=2) => {
                format!("({}{}{})", this.fraction(depth), this.pick(&["+", "-"]), this.fraction(depth))
            }
            (Some(depth), 3) => format!("({}*{})", this.fraction(depth), this.pick(&[".7", ".01", "(1/(1+W*W))"])),
            (Some(depth), 4) if this.dares() => {
                format!("({}{}{})", this.fraction(depth), this.pick(&["*", "/"]), this.fraction(depth))
            }
            (Some(depth), 4 | 5) => format!("({}/{})", this.whole(depth), this.pick(&["3", "8", "(1+X*X)"])),
            (Some(depth), 6) => format!("SQR(ABS({}))", this.fraction(depth)),
            (Some(_), 7) => format!("V({})", this.subscript(10)),
            (Some(depth), 8) => {
                let (before, after) = this.pick(&[
                    ("SIN(ATN(", "))"),
                    ("EXP(-ABS(", "))"),
                    ("LOG(1+ABS(", "))"),
                    ("(ATN(", ")^2)"),
                    ("(", "/4)"),
                ]);
                let (before, after) = if this.dares() {
                    (this.pick(&["EXP(", "LOG(", "SQR(", "(1E30*", "(1/"]), ")")
                } else {
                    (before, after)
                };
                format!("{before}{}{after}", this.fraction(depth))
            }
            (Some(depth), _) => this.whole(depth),
        })
    }

    pub(super) fn string(&mut self, depth: u32) -> String {
        match (depth.checked_sub(1), self.rng.u8(..6)) {
            (None, 0) => self.pick(&["\"\"", "\"AB\"", "\"ABC\""]).to_owned(),
            (None, _) => self.pick(&STRINGS).to_owned(),
            (Some(depth), 0..=2) => format!("{}+{}", self.string(depth), self.string(depth)),
            (Some(depth), 3) => format!("MID$({},1+{},3)", self.string(depth), self.subscript(5)),
            (Some(_), 4) => format!("CHR$(65+{})", self.subscript(3)),
            (Some(_), _) => format!("STR$({})", self.whole(0)),
        }
    }
}
