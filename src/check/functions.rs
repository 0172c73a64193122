//! Expands the recipe's own functions.

use std::sync::Arc;

use super::arguments::{Expectation, Given};
use super::load::defined_twice;
use super::scope::Scope;
use super::{Checker, Place};
use crate::data::limits;
use crate::diag::Problem;
use crate::syntax::ast::{Call, ExprKind, Function};
use crate::types::Type;
use crate::value::{Caller, Value};

impl<'a> Checker<'a> {
    pub(super) fn call_function(
        &mut self,
        function: &'a Function,
        module: usize,
        call: &'a Call,
        piped: Option<Given<'a>>,
        scope: &mut Scope<'a>,
    ) -> Value {
        let types = self.parameter_types(function);
        let expectations: Vec<_> = (function.parameters.iter().zip(&types))
            .map(|(param, ty)| Expectation {
                name: &param.name.text,
                ty,
                is_required: param.default.is_none(),
            })
            .collect();
        let paired = self.pair_arguments(call, piped, &expectations, scope);
        let hold = |(given, param): (Option<Given>, &Expectation)| {
            let Given { value, span, written } = given?;
            Some(self.coerce_or_report(
                &value,
                param.ty,
                &format_args!("`{}`", param.name),
                written,
                span,
            ))
        };
        let arguments = paired.into_iter().zip(&expectations).map(hold).collect();

        let name = &function.name.text;
        if let Some(start) = self.expanding.iter().position(|open| std::ptr::eq(*open, function)) {
            let path: Vec<_> = self.expanding[start..]
                .iter()
                .chain([&function])
                .map(|open| open.name.text.as_str())
                .collect();
            let problem =
                Problem::error(format!("`{name}` calls itself in a cycle: {}", path.join(" -> ")));
            return self.report(problem.at(call.span).hint("recipes have no recursion"));
        }
        if self.expanding.len() >= limits::NESTING {
            let message =
                format!("the nesting of calls is deeper than the limit of {}", limits::NESTING);
            return self.report(Problem::error(message).at(call.span));
        }
        let caller =
            Caller { function: name.clone(), span: call.span, outer: self.context.caller.clone() };
        let place = Place { caller: Some(Arc::new(caller)), ..self.context.clone() };
        self.within(place, |checker| checker.expand(function, module, &types, arguments))
    }

    /// Checks a function that nothing calls, as far as its annotations allow.
    pub(super) fn check_uncalled(&mut self, function: &'a Function, module: usize) {
        if self.expanded.contains(&function.name.span) {
            return;
        }
        let types = self.parameter_types(function);
        let unknown = |(param, ty): (&crate::syntax::ast::Parameter, &Type)| {
            param.default.is_none().then(|| Value::Unknown(ty.clone()))
        };
        let arguments = function.parameters.iter().zip(&types).map(unknown).collect();
        self.within(Place { untaken: true, ..Place::default() }, |checker| {
            checker.expand(function, module, &types, arguments)
        });
    }

    fn parameter_types(&mut self, function: &Function) -> Vec<Type> {
        function
            .parameters
            .iter()
            .map(|param| param.ty.as_ref().map_or(Type::Any, |ty| self.annotation(ty)))
            .collect()
    }

    /// A default is evaluated here, where it sees the parameters before it.
    fn expand(
        &mut self,
        function: &'a Function,
        module: usize,
        types: &[Type],
        arguments: Vec<Option<Value>>,
    ) -> Value {
        self.expanded.insert(function.name.span);
        self.expanding.push(function);
        let mut scope = Scope::of_module(module);
        for ((param, ty), argument) in function.parameters.iter().zip(types).zip(arguments) {
            let name = &param.name;
            if scope.has_local(&name.text) {
                let first = function.parameters.iter().find(|other| other.name.text == name.text);
                self.report(defined_twice(name, first.map_or(name.span, |first| first.name.span)));
            }
            let default = || {
                Some(self.evaluate_as(
                    param.default.as_ref()?,
                    &mut scope,
                    ty,
                    &format_args!("`{}`", name.text),
                ))
            };
            let value = argument.or_else(default).unwrap_or(Value::ERROR);
            self.note_meaning(name.span, &value);
            scope.bind(&name.text, value);
        }
        let returns = function.returns.as_ref().map_or(Type::Error, |ty| self.annotation(ty));
        let value = self.evaluate(&function.body, &mut scope, &returns);
        let result = if let ExprKind::Block { result, .. } = &function.body.kind {
            result
        } else {
            &function.body
        };
        let subject = format!("the result of `{}`", function.name.text);
        self.expanding.pop();
        self.coerce_or_report(&value, &returns, &subject, Some(result), result.span)
    }
}
