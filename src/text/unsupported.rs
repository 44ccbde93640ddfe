//! Names the constructs of TPTP that are no part of a first-order clause.

use super::lexer::{Lexer, Token, brief};
use crate::Error;

/// What to add to the message of `error`: the name of the construct at which reading has stopped, if it has one.
pub(super) fn remark<'a>(
    error: &Error,
    lexer: &Lexer,
    enclosing: impl Iterator<Item = &'a str> + Clone,
) -> Option<String> {
    lexer.is_cause_of(error).then(|| construct(lexer, enclosing))?.map(|name| format!(": {name} is not supported"))
}

/// The construct that the lexer's token belongs to, which a clause cannot have here. `enclosing` are the symbols whose
/// arguments it stands in, the outermost first.
fn construct<'a>(lexer: &Lexer, enclosing: impl Iterator<Item = &'a str> + Clone) -> Option<String> {
    // The older `$let_tt` and its kin count too.
    if let Some(binder) = enclosing.clone().find(|name| name.starts_with("$let") || *name == "$match") {
        return Some(format!("`{}`", brief(binder)));
    }
    let named = match lexer.token {
        Token::Punctuation(b'^') => "a lambda term",
        Token::Punctuation(b'@') => "higher-order application, choice or description",
        Token::Punctuation(b'[') => "a tuple, a sequent or the modal box",
        Token::Punctuation(b'{' | b'<') => "a non-classical connective",
        Token::Connective | Token::NotEqual | Token::Punctuation(b'=' | b'~' | b'|' | b'!' | b'?') => {
            return enclosing.last().map(|name| format!("a formula as an argument of `{}`", brief(name)));
        }
        _ => return None,
    };
    Some(named.to_owned())
}
