//! The session as a class of JavaScript.

use wasm_bindgen::prelude::wasm_bindgen;

use crate::session::Session;

/// A session. After it has thrown, its memory is in no known state, and the page starts a new worker.
#[wasm_bindgen]
struct Checker(Session);

#[wasm_bindgen]
#[allow(unreachable_pub, reason = "wasm-bindgen exports only what is `pub`")]
impl Checker {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Checker {
        std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
        Checker(Session::default())
    }

    pub fn answer(&mut self, request: &str) -> String {
        self.0.answer(request)
    }
}
