//! What a node of the graph does, and how a declaration looks at the nodes that feed it.

use super::{Declaration, Node};
use crate::value::{Port, Primitive, Term, Value};

#[derive(Clone)]
pub enum Op {
    Primitive { primitive: Primitive, operands: Vec<Term> },
    Call { declaration: &'static Declaration, arguments: Vec<Value> },
}

/// The graph so far, to read.
pub trait Upstream {
    /// What gives a port its value.
    fn op(&self, port: Port) -> &Op;

    /// The scalar behind a field that is the same everywhere, or else the term itself.
    fn unspread(&self, term: Term) -> Term {
        match term.port().map(|port| self.op(port)) {
            Some(Op::Primitive { primitive: Primitive::Spread, operands }) => operands[0],
            _ => term,
        }
    }
}

impl Op {
    pub fn declaration(&self) -> Option<&'static Declaration> {
        if let Self::Call { declaration, .. } = self { Some(declaration) } else { None }
    }

    pub fn arguments(&self) -> &[Value] {
        if let Self::Call { arguments, .. } = self { arguments } else { &[] }
    }

    /// Its arguments by name, if it is a call of `N` that waits for no measurement.
    pub fn call_of<N: Node>(&self) -> Option<N> {
        self.declaration().filter(|called| std::ptr::eq(*called, N::declaration()))?;
        N::read(self.arguments()).ok()
    }

    /// Whether it can turn finite samples of ordinary size into a NaN or an infinity.
    pub fn may_fail(&self) -> bool {
        use Primitive::*;
        let Self::Primitive { primitive, operands } = self else { return false };
        match (primitive, &operands[..]) {
            (Divide, [_, Term::Const(divisor)]) => divisor.abs() < 1e-9,
            (Multiply, _) => {
                operands.iter().any(|term| term.constant().is_some_and(|factor| factor.abs() > 1e9))
            }
            _ => matches!(primitive, Divide | Sqrt | Ln | Exp | Pow),
        }
    }
}
