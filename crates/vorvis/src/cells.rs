use crate::{AreaScene, Cells, Error, Number};

/// What each tower of an area sees, for [`Siting::solve_on`](crate::Siting::solve_on). Worker threads call
/// `advance` with how many more towers they have done.
///
/// ```
/// use vorvis::{Area, AreaScene, Goal, Model, Siting, Surface, Tower, cells_seen};
///
/// // Centres 10 m apart, with a hill in the middle.
/// let surface = Surface::new([3, 3], [0.0, 20.0], [10.0, 10.0], &[0, 0, 0, 0, 8, 0, 0, 0, 0])?;
/// let candidates = [Tower::at((0, 0))?, Tower::at((10, 10))?.with_height(10)?];
/// let scene = AreaScene::new(&Area::new(&surface)?, candidates, &Model::new())?;
/// let plan = Siting::new().with_goal(Goal::Towers(1))?.solve_on(&cells_seen(&scene, |_| ())?, |_| ())?;
/// assert_eq!((plan.chosen(), plan.covered()), (&[1][..], 900.0));
/// # Ok::<(), vorvis::Error>(())
/// ```
///
/// # Errors
/// If memory is short.
pub fn cells_seen(scene: &AreaScene, advance: impl Fn(usize) + Sync) -> Result<Cells, Error> {
    let mut cells = Cells::new(scene.area().weights()?, Number::ONE / 1_000_000.into())?;
    for runs in scene.runs(advance)? {
        cells.push(runs.into_iter().map(|run| run.start as usize..run.end as usize))?;
    }
    Ok(cells)
}
