//! From a request to its answer.

use serde_json::{Value, json};
use tyfam_engine::Answer;

use crate::editing::Editor;
use crate::inquiries;
use crate::protocol::{Program, Question, Request};

/// In a browser, calls run out of the browser's own stack before they fill this.
const STACK_SIZE: usize =
    if cfg!(target_arch = "wasm32") { 16 << 20 } else { tyfam_engine::STACK_SIZE };

/// What is kept from one request to the next.
#[derive(Default)]
pub struct Session {
    editor: Option<Editor>,
}

impl Session {
    /// Gives `{"answer": …}`, or `{"refusal": why}` if the request makes no sense.
    pub fn answer(&mut self, request: &str) -> String {
        let request = serde_json::from_str(request).map_err(|error| error.to_string());
        match request.and_then(|request| stacker::grow(STACK_SIZE, || self.dispatch(request))) {
            Ok(answer) => json!({ "answer": answer }).to_string(),
            Err(refusal) => json!({ "refusal": refusal }).to_string(),
        }
    }

    fn editor(&mut self, program: Program) -> Result<&Editor, String> {
        let editor = Editor::of(program, self.editor.take())?;
        Ok(self.editor.insert(editor))
    }

    fn dispatch(&mut self, Request { program, question }: Request) -> Result<Value, String> {
        if program.open >= program.files.len() {
            return Err("the open file is not in the program".to_owned());
        }
        Ok(match question {
            Question::Check => json!(self.editor(program)?.problems()),
            Question::Fixes => json!(self.editor(program)?.problems_with_fixes()),
            Question::Hover { offset } => json!(self.editor(program)?.hover(offset)),
            Question::Complete { offset } => json!(self.editor(program)?.completions(offset)),
            Question::Types => json!(inquiries::print(&program, Answer::Signatures)?),
            Question::Core => json!(inquiries::print(&program, Answer::Core)?),
            Question::Reduce { ty } => json!(inquiries::reduce(&program, &ty)?),
            Question::Entail => json!(inquiries::entail(&program)?),
        })
    }
}
