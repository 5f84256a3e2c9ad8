//! The sections of a dialect file that only the compiler reads, apart from DEF and the vocabulary.

use basicc_charset::Charset;
use basicc_numbers::Rounding;
use serde::Deserialize;

use crate::Precedence;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TextRules {
    pub charset: Charset,
    pub keywords: KeywordMatching,
    pub layout: Layout,
    pub spaces_in_numbers: bool,
    pub remark_signs: String,
    pub keyword_prefixes: String,
    pub loose_punctuation: bool,
    pub metacommands: bool,
    pub continued_lines: bool,
    pub quotes: Quotes,
    pub saved_form: SavedForm,
    pub lists_from_tokens: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum KeywordMatching {
    /// A word is a keyword only if all of it is one.
    Delimited,
    /// The first keyword that matches is taken, whatever surrounds it, and spaces mean nothing afterwards.
    Crunched,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Layout {
    Free,
    /// ECMA-55's characters, line length and spaces, with one statement to a line.
    Standard,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Quotes {
    /// The end of the line closes a string.
    MayBeOpen,
    Closed,
    /// Closed, and `""` inside is one quotation mark.
    Doubled,
}

/// The binary form in which the original saved programs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum SavedForm {
    None,
    /// Tokenised or protected. In text, a line feed before its carriage return continues a line.
    #[serde(rename = "basic-80")]
    Basic80,
    Enterprise,
    Commodore,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LineRules {
    pub numbers: LineNumbers,
    pub first: u32,
    pub last: u32,
    pub longest_typed: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LineNumbers {
    /// As in a line editor: lines are sorted, a repeated number replaces its line, and a bare number deletes it.
    Sorted,
    Ascending,
    /// Optional, in any order, and names may be labels too.
    Labels,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NameRules {
    pub shape: NameShape,
    pub extra_characters: String,
    pub suffixes: String,
    pub longest: u16,
    pub keyword_with_dollar: bool,
    pub chained: Chained,
    pub declarations: Declarations,
    pub made_by_assignment: bool,
    pub type_clauses: bool,
    pub significant_length: u8,
    pub lifetime: Lifetime,
}

/// When DEFINT and OPTION BASE take effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Chained {
    ByName,
    ByPosition,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Declarations {
    InText,
    Executed,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum NameShape {
    Free,
    /// ECMA-55: a letter, with a digit only for a simple number. A letter is an array or a variable, not both.
    Standard,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SyntaxRules {
    pub faults: Faults,
    pub expressions: Expressions,
    pub precedence: Precedence,
    pub logic: Logic,
    pub chained_comparisons: bool,
    pub chained_string_comparisons: bool,
    pub commands: String,
    pub only_first: String,
    pub only_alone: String,
    pub needs_let: bool,
    pub multiple_assignment: bool,
    pub common_comes_first: bool,
    pub print_needs_separators: bool,
    pub final_tab_ends_line: bool,
    pub prompt: Prompt,
}

/// How long a variable exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Lifetime {
    WholeRun,
    /// From its declaration or first assignment until the call that was then running returns.
    Call,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Logic {
    Bitwise,
    /// AND and OR give one of their operands, and NOT gives a truth value.
    ShortCircuit,
}

/// When the original finds a mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Faults {
    BeforeRun,
    WhenReached,
    /// As `WhenReached`, but a line that cannot be split into tokens is refused as it is typed.
    WhenTypedOrReached,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Expressions {
    Free,
    /// A sign can only start an expression or follow a comparison.
    LeadingSigns,
    /// As `LeadingSigns`. A comparison is the whole condition of an IF, and strings have no operators.
    Standard,
}

/// What may follow the literal prompt of an INPUT.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Prompt {
    None,
    Semicolon,
    SemicolonOrComma,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct NumberRules {
    pub literals: Literals,
    pub integers: IntegerArithmetic,
    pub rounding: Rounding,
    pub functions: FunctionPrecision,
    pub integer_arguments: bool,
    pub converted_at_load: bool,
    pub left_operand_rounded: bool,
}

/// How a constant gets its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Literals {
    AlwaysSingle,
    /// By its suffix, its exponent letter, and how many digits it has.
    ByForm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum IntegerArithmetic {
    /// Integers become floats for `+ - *`.
    Float,
    /// `+ - *` overflow at the width of the wider operand.
    Checked,
}

/// The type of `^`, SQR, SIN and their kin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum FunctionPrecision {
    Single,
    OfArgument,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ArrayRules {
    pub declaration: ArrayDeclaration,
    pub max_dimensions: u8,
    pub largest_bound: u32,
    pub largest_size: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ArrayDeclaration {
    /// DIM is a statement like any other, and an array that is used first gets bounds of 10.
    Executed,
    /// DIM has constant bounds and holds from the text alone.
    InText,
    /// Constant bounds hold from the text alone, and any others make an array that DIM, REDIM and ERASE change.
    ByBounds,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SubprogramRules {
    pub bare_calls: bool,
    pub machine_code: Vec<String>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct ControlRules {
    pub if_form: IfForm,
    pub string_conditions: bool,
    pub targets: Targets,
    pub on_range: OnRange,
    pub restore_takes_line: bool,
    pub return_takes_line: bool,
    pub branch_is_a_statement: bool,
    pub end_is_last: bool,
    pub list_ends_run: bool,
    pub unmatched_case_fails: bool,
    pub else_if_is_one_word: bool,
    pub returns_to_next_line: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum IfForm {
    /// THEN takes only a line number.
    Jump,
    /// THEN governs the rest of the line.
    Line,
    /// As `Line`, but a THEN that ends its line opens a block.
    LineOrBlock,
    /// As `Line`, but a false IF scans ahead for the first `:ELSE`, past any BEGIN and its BEND.
    Scanned,
}

/// How the target of a jump is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Targets {
    Exact,
    /// Its leading digits count and the rest is ignored. No digits at all mean line 0.
    LeadingDigits,
}

/// What ON does with a selector beyond its list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum OnRange {
    FallsThrough,
    /// Falls through from 0 to 255, and fails outside that.
    Byte,
    Fails,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct LoopRules {
    pub pairing: Pairing,
    pub do_pairing: Pairing,
    pub order: LoopOrder,
    pub test_first: bool,
    pub zero_step: ZeroStep,
    pub integer_counter: bool,
    pub double_counter: bool,
    pub next_name: NextName,
    pub strict_nesting: bool,
    pub rounds_limits: bool,
    pub exits_only_innermost: bool,
    pub entry_fails_at_next: bool,
}

/// How a NEXT finds its FOR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Pairing {
    Text,
    /// On a run-time stack that GOSUB shares.
    Stack,
    /// In the text, but the loop must also be open on the stack. The same goes for WHILE.
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum LoopOrder {
    /// The counter is set before the limit and step are evaluated.
    AssignFirst,
    /// Start, limit and step are evaluated, and then the counter is set.
    AssignLast,
    /// Limit and step are evaluated before the start.
    LimitFirst,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ZeroStep {
    EndsAtLimit,
    NeverEnds,
    CountsUp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum NextName {
    Optional,
    /// Exactly one name.
    Required,
    Ignored,
}
