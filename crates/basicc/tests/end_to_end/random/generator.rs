//! Writes programs that end, and that go where the optimiser could go wrong: whole numbers that outgrow their format,
//! jumps out of loops and into them, recursive subroutines and functions, and trapped errors.

use fastrand::Rng;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Family {
    Minimal,
    Commodore,
    Mbasic,
    Quick,
    Enterprise,
}

/// These are given only whole numbers, so the optimiser makes integers of them.
const WHOLES: [&str; 8] = ["A", "B", "C", "D", "I", "J", "K", "L"];
const COUNTERS: [&str; 4] = ["I", "J", "K", "L"];
const FRACTIONS: [&str; 3] = ["X", "Y", "W"];
const INTEGERS: [&str; 2] = ["M%", "N%"];
const STRINGS: [&str; 2] = ["S$", "T$"];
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
const SUBROUTINES: usize = 3;

#[derive(Clone, Copy)]
struct Label(usize);

struct Generator {
    family: Family,
    rng: Rng,
    /// A line refers to a label as `@n@`.
    lines: Vec<String>,
    labels: Vec<usize>,
    /// The ends of the blocks around the current line.
    exits: Vec<Label>,
    /// The starts of loop bodies and the like, where only Commodore may jump from anywhere.
    landings: Vec<Label>,
    counters_in_use: usize,
    subroutines: Vec<Label>,
    finish: Label,
    functions: usize,
    traps: bool,
    /// One in this many choices is a daring one.
    daring: u32,
}

pub(super) fn generate(family: Family, seed: u64) -> String {
    let mut rng = Rng::with_seed(seed);
    let mut generator = Generator {
        family,
        traps: matches!(family, Family::Mbasic | Family::Quick) && rng.u8(..3) == 0,
        daring: [8, 30, 200][rng.usize(..3)],
        rng,
        lines: Vec::new(),
        labels: vec![0; SUBROUTINES + 1],
        exits: Vec::new(),
        landings: Vec::new(),
        counters_in_use: 0,
        subroutines: (1..=SUBROUTINES).map(Label).collect(),
        finish: Label(0),
        functions: 0,
    };
    generator.program();
    let numbered = generator.lines.iter().zip(1..).map(|(line, number)| {
        let resolve = |(index, piece): (usize, &str)| match index % 2 {
            0 => piece.to_owned(),
            _ => generator.labels[piece.parse::<usize>().unwrap()].to_string(),
        };
        format!("{number} {}\n", line.split('@').enumerate().map(resolve).collect::<String>())
    });
    numbered.collect()
}

impl std::fmt::Display for Label {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "@{}@", self.0)
    }
}

impl Generator {
    fn line(&mut self, text: impl Into<String>) {
        self.lines.push(text.into());
    }

    fn label(&mut self) -> Label {
        self.labels.push(0);
        Label(self.labels.len() - 1)
    }

    fn place(&mut self, label: Label) {
        self.line("REM");
        self.labels[label.0] = self.lines.len();
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn dares(&mut self) -> bool {
        self.rng.u32(..self.daring) == 0
    }

    fn is_microsoft(&self) -> bool {
        matches!(self.family, Family::Commodore | Family::Mbasic | Family::Quick)
    }

    fn program(&mut self) {
        self.declarations();
        let handler = self.label();
        if self.traps {
            self.line(format!("ON ERROR GOTO {handler}"));
        }
        self.line("FOR R=1 TO 6");
        self.block(3);
        self.block(3);
        self.show();
        self.line("NEXT R");
        self.line(format!("GOTO {}", self.finish));
        for subroutine in self.subroutines.clone() {
            self.place(subroutine);
            self.spend_fuel();
            self.block(2);
            self.line("RETURN");
        }
        if self.traps {
            self.place(handler);
            self.line("PRINT ERR;ERL");
            self.spend_fuel();
            self.line("RESUME NEXT");
        }
        self.place(self.finish);
        self.show();
        for line in ["FOR R=0 TO 9", "PRINT P(R);Q(R,1);V(R)", "NEXT R", "END"] {
            self.line(line);
        }
    }

    fn declarations(&mut self) {
        let bound = if self.family == Family::Minimal || self.rng.bool() { "9" } else { "Z+9" };
        self.line("LET Z=0");
        self.line(format!("DIM P({bound}),Q(9,3),V(9)"));
        for line in ["FOR R=0 TO 9", "LET P(R)=R", "LET V(R)=R/4", "FOR I=0 TO 3", "LET Q(R,I)=I-R", "NEXT I", "NEXT R"]
        {
            self.line(line);
        }
        for name in WHOLES.iter().chain(&FRACTIONS) {
            let value = self.rng.i32(-3..20);
            self.line(format!("LET {name}={value}"));
        }
        for name in ["FNA", "FNB"] {
            let (parameter, body) = (self.pick(&WHOLES), self.whole(2));
            self.line(format!("DEF {name}({parameter})={body}"));
            self.functions += 1;
        }
        if self.family == Family::Enterprise {
            let (effect, result) = (self.whole(1), self.whole(1));
            self.lines.extend(["DEF FNC(A)", "LET Z=Z+1", "IF A<1 OR A>9 OR Z>3000 THEN"].map(str::to_owned));
            self.lines.extend([format!("LET FNC={result}"), "ELSE".to_owned(), format!("LET B={effect}")]);
            self.lines.extend(["LET FNC=A+FNC(A-1)*3", "END IF", "END DEF"].map(str::to_owned));
            self.functions += 1;
        }
    }

    fn show(&mut self) {
        self.line(format!("PRINT {}", WHOLES.join(";")));
        self.line(format!("PRINT {}", FRACTIONS.join(";")));
        // The low digits of a large number are not printed.
        self.line("PRINT A-INT(A/1000)*1000;B-INT(B/1000)*1000");
        if self.is_microsoft() {
            self.line(format!("PRINT {};{}", INTEGERS.join(";"), STRINGS.join(";")));
        }
    }

    fn spend_fuel(&mut self) {
        self.line("LET Z=Z+1");
        self.line(format!("IF Z>3000 THEN {}", self.finish));
    }

    fn block(&mut self, depth: u32) {
        let end = self.label();
        self.exits.push(end);
        (0..self.rng.u8(2..6)).for_each(|_| self.statement(depth));
        self.exits.pop();
        self.place(end);
    }

    fn statement(&mut self, depth: u32) {
        let line = match self.rng.u8(..22) {
            0..=3 if depth > 0 && self.counters_in_use < COUNTERS.len() => return self.for_loop(depth - 1),
            4 if depth > 0 => {
                let top = self.label();
                self.place(top);
                self.spend_fuel();
                self.block(depth - 1);
                format!("IF {} THEN {top}", self.condition())
            }
            5 | 6 => format!("IF {} THEN {}", self.condition(), self.target()),
            7 => format!("GOSUB {}", self.pick(&self.subroutines.clone())),
            8 => format!("ON 1+{} GOTO {},{}", self.remainder(2), self.target(), self.target()),
            9 => format!("PRINT {}", self.fraction(2)),
            10 | 11 => format!("LET {}={}", self.pick(&FRACTIONS), self.fraction(2)),
            12 => format!("LET V({})={}", self.subscript(10), self.fraction(1)),
            13 => format!("LET P({})={}", self.subscript(10), self.whole(1)),
            14 => format!("LET Q({},{})={}", self.subscript(10), self.subscript(4), self.whole(0)),
            15 if self.is_microsoft() => format!("LET {}={}", self.pick(&INTEGERS), self.subscript(1000)),
            16 if self.is_microsoft() => format!("LET {}=RIGHT$({},20)", self.pick(&STRINGS), self.string(2)),
            17 if self.family == Family::Commodore && self.dares() => {
                self.pick(&["NEXT", "NEXT I", "NEXT J", "RETURN"]).to_owned()
            }
            _ => {
                let (name, value, modulus) =
                    (self.pick(&WHOLES[..4]), self.whole(2), self.pick(&[7, 100, 9973, 99991]));
                self.line(format!("LET {name}={value}"));
                if self.dares() {
                    return;
                }
                format!("LET {name}={name}-INT({name}/{modulus})*{modulus}")
            }
        };
        self.line(line);
    }

    fn for_loop(&mut self, depth: u32) {
        let reuses = self.family == Family::Commodore && self.dares();
        let counter = if reuses { self.pick(&COUNTERS) } else { COUNTERS[self.counters_in_use] };
        let header = match self.rng.u8(..5) {
            0 => format!("{} TO 0 STEP -{}", self.rng.u8(..10), self.rng.u8(1..4)),
            1 => format!("0 TO {}", self.remainder(9)),
            2 => format!("{} TO 5 STEP {}", self.rng.u8(..10), self.pick(&["A-3", "1+ABS(B)", "SGN(C)"])),
            _ => format!("{} TO {}", self.rng.u8(..3), self.rng.u8(..10)),
        };
        self.line(format!("FOR {counter}={header}"));
        let body = self.label();
        self.place(body);
        self.landings.push(body);
        self.spend_fuel();
        self.counters_in_use += 1;
        self.block(depth);
        self.counters_in_use -= 1;
        let name = if self.family == Family::Commodore && self.rng.bool() { "" } else { counter };
        self.line(format!("NEXT {name}"));
    }

    fn target(&mut self) -> Label {
        if self.family == Family::Commodore && !self.landings.is_empty() && self.dares() {
            return self.pick(&self.landings.clone());
        }
        let innermost = self.exits[self.exits.len() - 1];
        if self.rng.u8(..4) == 0 { self.pick(&self.exits.clone()) } else { innermost }
    }

    fn condition(&mut self) -> String {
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

    fn remainder(&mut self, modulus: u32) -> String {
        let name = self.pick(&WHOLES);
        format!("({name}-INT({name}/{modulus})*{modulus})")
    }

    fn subscript(&mut self, extent: u32) -> String {
        if self.dares() { self.pick(&WHOLES).to_owned() } else { self.remainder(extent) }
    }

    /// Minimal BASIC's lines are short, so each expression is drawn again until it is.
    fn short(&mut self, mut draw: impl FnMut(&mut Self) -> String) -> String {
        let most = if self.family == Family::Minimal { 22 } else { 70 };
        std::iter::repeat_with(|| draw(self)).find(|text| text.len() <= most).unwrap()
    }

    fn whole(&mut self, depth: u32) -> String {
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
            (Some(depth), 14) if this.is_microsoft() => match this.rng.u8(..3) {
                0 => format!("({}<{})", this.whole(depth), this.whole(depth)),
                1 => format!("({} AND {})", this.subscript(1000), this.pick(&["15", "M%", "-2"])),
                _ => format!("LEN({})", this.string(depth)),
            },
            (Some(_), _) => this.whole(0),
        })
    }

    fn fraction(&mut self, depth: u32) -> String {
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
            (Some(depth), _) => this.whole(depth),
        })
    }

    fn string(&mut self, depth: u32) -> String {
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
