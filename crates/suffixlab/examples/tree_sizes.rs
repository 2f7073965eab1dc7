//! How a truncated suffix tree grows with the depth k at which it is cut off.

use suffixlab::{Error, TruncatedTree};

fn main() -> Result<(), Error> {
    let text = b"abracadabra, abracadabra, alakazam";
    for k in [1, 2, 4, 8] {
        let tree = suffixlab::truncated_tree(text, k)?;
        println!("k = {k}: {} nodes in {} bytes", tree.shape().internal_nodes, tree.size_bytes());
    }
    Ok(())
}
