use crate::Checker;
use crate::fault::Checked;
impl Checker<'_> {
    pub(crate) fn is_varied(&self) -> bool {
        false
    }
    pub(crate) fn for_each_setting(&mut self, mut check: impl FnMut(&mut Self) -> Checked<()>) {
        self.attempt(&mut check);
    }
}
