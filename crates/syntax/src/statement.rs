use basicc_diagnostics::Span;

use crate::{Allocation, Declarator, Expr, Name, Record, Reference, Relation, Spanned, Subprogram, Visibility};

#[derive(Debug)]
pub struct Statement {
    pub kind: StatementKind,
    pub span: Span,
    /// Whether it comes straight after THEN or ELSE, with no colon between.
    pub starts_branch: bool,
}

#[derive(Debug)]
pub enum StatementKind {
    Remark,
    Label(Spanned<Name>),
    Let(Let),
    Declaration(Declaration),
    Definition(Definition),
    Subprogram(Subprogram),
    Record(Record),
    Jump(Jump),
    Block(Block),
    Console(Console),
    /// A built-in statement, by its meaning. An argument may be left out between commas.
    Command(Spanned<String>, Vec<Option<Expr>>),
    /// A syntax error, already reported.
    Fault,
}

#[derive(Debug)]
pub struct Let {
    pub has_keyword: bool,
    pub targets: Vec<Reference>,
    pub value: Expr,
}

#[derive(Debug)]
pub enum Declaration {
    Dim(Visibility, Vec<Declarator>),
    Redim(Visibility, Vec<Declarator>),
    Erase(Vec<Spanned<Name>>),
    Allocation(Allocation),
    Const(Vec<(Spanned<Name>, Expr)>),
    Static(Vec<Declarator>),
    Shared(Vec<Declarator>),
    Common {
        visibility: Visibility,
        block: Option<Name>,
        items: Vec<Declarator>,
    },
    /// IS-BASIC's NUMERIC, which makes names local to the running call.
    Local(Vec<Declarator>),
    OptionBase(Spanned<String>),
    /// CLR.
    Clear,
}

#[derive(Debug)]
pub enum Definition {
    /// With no body, it opens a block.
    Def {
        name: Spanned<Name>,
        parameters: Vec<Spanned<Name>>,
        body: Option<Expr>,
    },
    EndDef,
    ExitDef,
    Call(Expr),
}

#[derive(Debug)]
pub enum Jump {
    Goto(Target),
    Gosub(Target),
    Return,
    ReturnTo(Target),
    OnGoto(Expr, Vec<Target>),
    OnGosub(Expr, Vec<Target>),
    Run(Option<Target>),
    End,
    Stop,
    OnError(Target),
    Resume(Option<Target>),
    ResumeNext,
    /// ERROR n.
    Raise(Expr),
}

pub type Target = Spanned<TargetKind>;

#[derive(Debug)]
pub enum TargetKind {
    Number(String),
    Label(Name),
    Missing,
}

/// A statement that opens, divides, closes or leaves a block.
#[derive(Debug)]
pub enum Block {
    If(Expr),
    ElseIf(Expr),
    Else,
    EndIf,
    For(Box<For>),
    Next(Vec<Spanned<Name>>),
    ExitFor,
    While(Expr),
    Wend,
    Do(Option<LoopTest>),
    Loop(Option<LoopTest>),
    ExitDo,
    Select(Expr),
    Case(Vec<CaseTest>),
    CaseElse,
    EndSelect,
}

#[derive(Debug)]
pub struct For {
    pub counter: Spanned<Name>,
    pub start: Expr,
    pub limit: Expr,
    pub step: Option<Expr>,
}

#[derive(Debug)]
pub enum LoopTest {
    While(Expr),
    Until(Expr),
}

#[derive(Debug)]
pub enum CaseTest {
    Is(Relation, Expr),
    Range(Expr, Expr),
}

#[derive(Debug)]
pub enum Console {
    Print(Vec<PrintItem>),
    Input { prompt: Option<Spanned<Prompt>>, targets: Vec<Expr> },
    Get(Vec<Expr>),
    Data(Vec<u8>),
    Read(Vec<Expr>),
    Restore(Option<Target>),
    List { first: Option<String>, last: Option<String> },
}

#[derive(Debug)]
pub enum PrintItem {
    Value(Expr),
    Tab(Expr),
    Spaces(Expr),
    Comma,
    Semicolon,
}

#[derive(Debug)]
pub struct Prompt {
    pub text: Vec<u8>,
    /// A semicolon adds `? `, and a comma does not.
    pub asks: bool,
}
