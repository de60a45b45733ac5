//! A scene on the other parts of a DEM that requests may need, each read when it is first needed.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::{Arc, OnceLock};

use vorvis_common::internal::Result;
use vorvis_report::internal::kept;

use crate::request::Scope;

pub(crate) struct Relaid<T> {
    /// It gives `None` for the part that was read first.
    lay: Arc<dyn Fn(Scope) -> Option<Result<T>> + Send + Sync + RefUnwindSafe>,
    laid: [OnceLock<Option<T>>; 3],
}

impl<T> Relaid<T> {
    pub(crate) fn new(
        lay: impl Fn(Scope) -> Option<Result<T>> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        Self { lay: Arc::new(lay), laid: Default::default() }
    }

    pub(super) fn get(&self, scope: Scope) -> Result<Option<&T>> {
        Ok(kept(&self.laid[scope as usize], || (self.lay)(scope).transpose())?.as_ref())
    }
}

impl<T: fmt::Debug> fmt::Debug for Relaid<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.laid.fmt(formatter)
    }
}
