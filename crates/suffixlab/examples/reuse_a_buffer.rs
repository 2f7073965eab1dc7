//! Sorts several texts into one buffer, on two threads.

use suffixlab::{Error, Options};

fn main() -> Result<(), Error> {
    let options = Options::default().with_threads(2);
    let mut buffer = [0u32; 64];
    for text in ["banana", "mississippi"] {
        let sa = &mut buffer[..text.len()];
        suffixlab::suffix_array_into(text.as_bytes(), sa, &options)?;
        println!("{text}: {sa:?}");
    }
    Ok(())
}
