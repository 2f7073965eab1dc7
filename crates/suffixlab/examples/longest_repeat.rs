//! The longest repeat in a text, from its suffix array and its LCP array.

use suffixlab::{Error, Options};

fn main() -> Result<(), Error> {
    let text = b"to be or not to be, that is the question";
    let sa = suffixlab::suffix_array(text)?.into_u32()?;
    let lcp = suffixlab::lcp_array(text, &sa, &Options::default())?;
    if let Some((&len, &start)) = lcp.iter().zip(&sa).max() {
        println!("{}", text[start as usize..][..len as usize].escape_ascii());
    }
    Ok(())
}
