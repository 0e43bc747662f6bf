//! Expressions and statements.

use tyfam_release::Known;
use tyfam_syntax::Extension;
use tyfam_syntax::Kind::{self, *};

use super::Level::{self, Atom, Loose, Operand};
use super::declarations::Place;
use super::spellings::Role;
use super::{BRACES, BRACKETS, Builder, Built, PARENTHESES, UNBOXED, malformed, unknown};
use crate::value::Value;

/// A function, and the applications around it from the innermost.
pub(super) fn spine<'v>(whole: &'v Value, applications: [&str; 2]) -> (&'v Value, Vec<&'v Value>) {
    let mut head = whole;
    let mut outer = Vec::new();
    while let (tag, [function, _]) = head.view()
        && applications.contains(&tag)
    {
        outer.push(head);
        head = function;
    }
    outer.reverse();
    (head, outer)
}

impl Builder<'_, '_> {
    pub(super) fn expr(&mut self, expr: &Value, level: Level) -> Built {
        match expr.view() {
            ("VarE", [name]) => self.name(name, Role::Variable),
            ("ConE", [name]) => self.name(name, Role::Constructor),
            ("UnboundVarE", [name]) => self.name(name, Role::Any),
            ("LitE", [literal]) => self.literal(literal, level),
            ("LabelE", [label]) => {
                self.out.token(Label, &format!("#{:?}", label.text()));
                Ok(())
            }
            ("ImplicitParamVarE", [name]) => self.implicit_parameter(name),
            ("AppE" | "AppTypeE", _) => {
                self.at(level, Operand, Apply, |this| this.application(expr))
            }
            ("InfixE", [left, operator, right]) => {
                self.infix(left.just(), operator, right.just(), level)
            }
            ("UInfixE", _) => self.at(level, Loose, Chain, |this| this.unresolved_chain(expr)),
            ("ParensE", [inner]) => self.parenthesised(|this| this.expr(inner, Loose)),
            ("TupE", [parts]) => self.tuple(parts.items(), level),
            ("UnboxedTupE", [parts]) => {
                self.enclosed(UnboxedTuple, UNBOXED, |this| this.components(parts.items()))
            }
            ("UnboxedSumE", [inner, alternative, arity]) => {
                self.sum(alternative, arity, |this| this.expr(inner, Loose))
            }
            ("ListE", [items]) => self.enclosed(List, BRACKETS, |this| this.exprs(items.items())),
            ("ArithSeqE", [range]) => self.enclosed(Range, BRACKETS, |this| this.range(range)),
            ("CompE", [statements]) => self.comprehension(statements.items()),
            ("SigE", [inner, ty]) => self.parenthesised(|this| {
                this.node(Annotated, |this| {
                    this.expr(inner, Operand)?;
                    this.put(DoubleColon);
                    this.ty(ty, Loose)
                })
            }),
            ("RecConE", [name, fields]) => self.node(Record, |this| {
                this.name(name, Role::Constructor)?;
                this.fields(fields, Self::expr)
            }),
            ("RecUpdE", [_, fields]) if fields.items().is_empty() => {
                malformed("an update needs a field")
            }
            ("RecUpdE", [record, fields]) => self.node(Record, |this| {
                this.parenthesised(|this| this.expr(record, Loose))?;
                this.fields(fields, Self::expr)
            }),
            ("GetFieldE", [record, label]) => self.node(Selection, |this| {
                this.parenthesised(|this| this.expr(record, Loose))?;
                this.put(InfixDot);
                this.out.token(VarId, label.text());
                Ok(())
            }),
            ("ProjectionE", [labels]) => self.enclosed(Projection, PARENTHESES, |this| {
                let (_, [first, rest]) = labels.view() else {
                    return unknown(labels, "a projection");
                };
                for (position, label) in [first].into_iter().chain(rest.items()).enumerate() {
                    this.put(if position == 0 { PrefixDot } else { InfixDot });
                    this.out.token(VarId, label.text());
                }
                Ok(())
            }),
            ("TypeE", [ty]) => self.embedded_type(ty),
            _ => self.block_expr(expr, level),
        }
    }

    /// The forms that start with a keyword, and reach as far as they can.
    fn block_expr(&mut self, expr: &Value, level: Level) -> Built {
        let mut form = |kind, keyword, rest: &mut dyn FnMut(&mut Self) -> Built| {
            self.at(level, Loose, kind, |this| {
                this.put(keyword);
                rest(this)
            })
        };
        match expr.view() {
            ("LamE", [patterns, body]) if patterns.items().is_empty() => {
                crate::deep(|| self.expr(body, level))
            }
            ("LamE", [patterns, body]) => form(Lambda, Backslash, &mut |this| {
                this.parameters(patterns)?;
                this.put(Arrow);
                this.expr(body, Loose)
            }),
            ("LamCaseE", [matches]) => form(LambdaCase, Backslash, &mut |this| {
                this.put(CaseKw);
                this.alternatives(matches)
            }),
            ("LamCasesE", [clauses]) if clauses.items().is_empty() => {
                malformed("`\\cases` needs an alternative")
            }
            ("LamCasesE", [clauses]) => form(LambdaCase, Backslash, &mut |this| {
                this.put(CasesKw);
                this.alternatives(clauses)
            }),
            ("CaseE", [subject, matches]) => form(Case, CaseKw, &mut |this| {
                this.expr(subject, Loose)?;
                this.put(OfKw);
                this.alternatives(matches)
            }),
            ("CondE", [condition, yes, no]) => form(If, IfKw, &mut |this| {
                this.expr(condition, Loose)?;
                this.put(ThenKw);
                this.expr(yes, Loose)?;
                this.put(ElseKw);
                this.expr(no, Loose)
            }),
            ("MultiIfE", [guards]) if guards.items().is_empty() => {
                malformed("an `if` with guards needs one")
            }
            ("MultiIfE", [guards]) => self.parenthesised(|this| {
                this.prefixed(MultiIf, IfKw, |this| this.guarded(guards, Arrow))
            }),
            ("StaticE", [inner]) => form(Static, StaticKw, &mut |this| this.expr(inner, Atom)),
            ("LetE", [declarations, body]) => self.at(level, Loose, Let, |this| {
                this.declarations(LetKw, declarations, Place::Local)?;
                this.put(InKw);
                this.expr(body, Loose)
            }),
            (tag @ ("DoE" | "MDoE"), [module, statements]) => {
                if statements.items().last().is_none_or(|last| last.tag() != "NoBindS") {
                    return malformed("a `do` block must end with an expression");
                }
                let (keyword, word) = if tag == "DoE" { (DoKw, "do") } else { (MdoKw, "mdo") };
                let qualifier = module
                    .just()
                    .map_or(std::string::String::new(), |name| format!("{}.", name.text()));
                self.at(level, Loose, Do, |this| {
                    this.out.token(keyword, &(qualifier + word));
                    this.block(statements.items(), Self::statement)
                })
            }
            ("TypedBracketE", [inner]) => {
                self.enclosed(TypedQuote, [TypedQuoteOpen, TypedQuoteClose], |this| {
                    this.expr(inner, Loose)
                })
            }
            _ => unknown(expr, "an expression"),
        }
    }

    fn exprs(&mut self, items: &[Value]) -> Built {
        self.separated(Comma, items, |this, item| this.expr(item, Loose))
    }

    fn application(&mut self, whole: &Value) -> Built {
        let (function, applications) = spine(whole, ["AppE", "AppTypeE"]);
        self.expr(function, Atom)?;
        for application in applications {
            match application.view() {
                ("AppE", [_, argument]) => self.expr(argument, Atom)?,
                (_, [_, ty]) => {
                    self.type_argument(ty)?;
                    self.out.require(Extension::TypeApplications, "a type argument");
                }
                _ => return unknown(application, "an expression"),
            }
        }
        Ok(())
    }

    fn infix_operator(&mut self, operator: &Value) -> Built {
        match operator.view() {
            ("VarE", [name]) => self.operator(name, Role::Variable),
            ("ConE", [name]) => self.operator(name, Role::Constructor),
            ("UnboundVarE", [name]) => self.operator(name, Role::Any),
            _ => malformed("an operator must be a variable or a constructor"),
        }
    }

    fn infix(
        &mut self,
        left: Option<&Value>,
        operator: &Value,
        right: Option<&Value>,
        level: Level,
    ) -> Built {
        let is_prefix = matches!(operator.view(), ("ConE", [name]) if !self.can_be_operator(name));
        let operands = |this: &mut Self| {
            left.iter().try_for_each(|left| this.expr(left, Operand))?;
            this.infix_operator(operator)?;
            right.iter().try_for_each(|right| this.expr(right, Operand))
        };
        match (left, right) {
            (None, None) if matches!(operator.tag(), "VarE" | "ConE" | "UnboundVarE") => {
                self.expr(operator, Atom)
            }
            (Some(_), _) if is_prefix => self.at(level, Operand, Apply, |this| {
                [Some(operator), left, right]
                    .into_iter()
                    .flatten()
                    .try_for_each(|part| this.expr(part, Atom))
            }),
            (Some(_), Some(_)) => self.at(level, Loose, Chain, operands),
            (Some(_), None) => self.enclosed(LeftSection, PARENTHESES, operands),
            (None, _) => self.enclosed(RightSection, PARENTHESES, operands),
        }
    }

    /// Operators whose fixities are yet to group them.
    fn unresolved_chain(&mut self, expr: &Value) -> Built {
        let ("UInfixE", [left, operator, right]) = expr.view() else {
            return self.expr(expr, Operand);
        };
        crate::deep(|| self.unresolved_chain(left))?;
        self.infix_operator(operator)?;
        crate::deep(|| self.unresolved_chain(right))
    }

    fn components(&mut self, parts: &[Value]) -> Built {
        self.separated(Comma, parts, |this, part| {
            part.just().map_or(Ok(()), |part| this.expr(part, Loose))
        })
    }

    fn tuple(&mut self, parts: &[Value], level: Level) -> Built {
        if let [only] = parts {
            let solo = self.names.known(Known::MkSolo);
            let Some(inner) = only.just() else { return self.entity(solo) };
            return self.at(level, Operand, Apply, |this| {
                this.entity(solo).and_then(|()| this.expr(inner, Atom))
            });
        }
        self.enclosed(Tuple, PARENTHESES, |this| this.components(parts))?;
        if parts.iter().any(|part| part.just().is_none()) {
            self.out.require(Extension::TupleSections, "a tuple section");
        }
        Ok(())
    }

    fn range(&mut self, range: &Value) -> Built {
        let (tag, bounds) = range.view();
        let (start, end) =
            bounds.split_at(bounds.len().saturating_sub(usize::from(tag.ends_with("ToR"))));
        self.separated(Comma, start, |this, bound| this.expr(bound, Operand))?;
        self.put(DotDot);
        self.exprs(end)
    }

    fn comprehension(&mut self, statements: &[Value]) -> Built {
        let last = statements.split_last().map(|(last, qualifiers)| (last.view(), qualifiers));
        let Some((("NoBindS", [result]), qualifiers)) = last else {
            return malformed("a comprehension must end with an expression");
        };
        let branches = match qualifiers {
            [] => return self.enclosed(List, BRACKETS, |this| this.expr(result, Loose)),
            [only] if only.tag() == "ParS" => {
                only.fields().iter().flat_map(Value::items).map(Value::items).collect()
            }
            _ => vec![qualifiers],
        };
        self.enclosed(Comprehension, BRACKETS, |this| {
            this.expr(result, Loose)?;
            branches.iter().try_for_each(|branch| {
                this.prefixed(Qualifiers, Bar, |this| {
                    this.separated(Comma, branch, Self::statement)
                })
            })
        })?;
        if branches.len() > 1 {
            self.out.require(Extension::ParallelListComp, "a parallel comprehension");
        }
        Ok(())
    }

    fn statement(&mut self, statement: &Value) -> Built {
        match statement.view() {
            ("NoBindS", [expr]) => self.expr(expr, Loose),
            ("BindS", [pattern, expr]) => self.node(Generator, |this| {
                this.pattern(pattern, Loose)?;
                this.put(LeftArrow);
                this.expr(expr, Loose)
            }),
            ("LetS", [declarations]) => {
                self.node(LetStatement, |this| this.declarations(LetKw, declarations, Place::Local))
            }
            ("RecS", [inner]) => {
                self.prefixed(Rec, RecKw, |this| this.block(inner.items(), Self::statement))
            }
            _ => unknown(statement, "a statement"),
        }
    }

    pub(super) fn fields(
        &mut self,
        fields: &Value,
        value: fn(&mut Self, &Value, Level) -> Built,
    ) -> Built {
        let [opener, closer] = BRACES;
        self.put(opener);
        self.separated(Comma, fields.items(), |this, field| {
            let (_, [label, inner]) = field.view() else { return unknown(field, "a field") };
            this.node(Field, |this| {
                this.name(label, Role::Variable)?;
                this.put(Equals);
                value(this, inner, Loose)
            })
        })?;
        self.put(closer);
        Ok(())
    }

    pub(super) fn embedded_type(&mut self, ty: &Value) -> Built {
        self.parenthesised(|this| this.prefixed(EmbeddedType, TypeKw, |this| this.ty(ty, Atom)))
    }

    pub(super) fn parameters(&mut self, patterns: &Value) -> Built {
        patterns.items().iter().try_for_each(|pattern| self.pattern(pattern, Atom))
    }

    fn alternatives(&mut self, matches: &Value) -> Built {
        self.block(matches.items(), |this, alternative| {
            let (tag, [patterns, body, local]) = alternative.view() else {
                return unknown(alternative, "an alternative");
            };
            this.node(Alternative, |this| {
                if tag == "Clause" {
                    this.parameters(patterns)
                } else {
                    this.pattern(patterns, Loose)
                }?;
                this.right_hand_side(body, local, Arrow)
            })
        })?;
        if matches.items().is_empty() {
            self.out.require(Extension::EmptyCase, "a `case` without alternatives");
        }
        Ok(())
    }

    fn guarded(&mut self, guards: &Value, separator: Kind) -> Built {
        guards.items().iter().try_for_each(|guarded| {
            let (_, [guard, body]) = guarded.view() else { return unknown(guarded, "a guard") };
            self.prefixed(Guarded, Bar, |this| {
                match guard.view() {
                    ("NormalG", [condition]) => this.expr(condition, Operand),
                    ("PatG", [statements]) => {
                        this.separated(Comma, statements.items(), Self::statement)
                    }
                    _ => unknown(guard, "a guard"),
                }?;
                this.put(separator);
                this.expr(body, Loose)
            })
        })
    }

    pub(super) fn right_hand_side(
        &mut self,
        body: &Value,
        local: &Value,
        separator: Kind,
    ) -> Built {
        self.node(Rhs, |this| {
            match body.view() {
                ("NormalB", [expr]) => {
                    this.put(separator);
                    this.expr(expr, Loose)
                }
                ("GuardedB", [guards]) if !guards.items().is_empty() => {
                    this.guarded(guards, separator)
                }
                _ => malformed("a guarded body needs a guard"),
            }?;
            if local.items().is_empty() {
                Ok(())
            } else {
                this.declarations(WhereKw, local, Place::Local)
            }
        })
    }
}
