//! Answers one request for each line of standard input. The page's tests compare the WebAssembly with it.

fn main() -> std::io::Result<()> {
    for request in std::io::stdin().lines() {
        println!("{}", tyfam_playground::Session::default().answer(&request?));
    }
    Ok(())
}
