//! Shows which arithmetic settles questions that are closer and closer to a tie.

use vorvis_exact::{Error, Line};

fn main() -> Result<(), Error> {
    let ramp = Line::through((0, 0), ("1", "0.1"))?;
    for y in ["0.4", "0.3", "0.3000000000000000000000001", "0.3000000000000000000000000000000000000001"] {
        let (side, rung) = ramp.side_with_rung((3, y))?;
        println!("(3, {y}): {side:?}, by {rung:?}");
    }
    Ok(())
}
