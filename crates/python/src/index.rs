//! Indexes and motifs.

use std::path::{Path, PathBuf};

use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use suffixlab::{Error, IndexKind, Options, Profile, Source, Strand, Threshold};
use suffixlab_core::kit::make_room;
use suffixlab_sequences::{library_error, read_text_file, without_compression};

use crate::buffers::Bytes;
use crate::calls::{detached, exception, failed};
use crate::files;

/// The kind, k and threads of a build, and whether patterns have IUPAC codes.
#[derive(FromPyObject)]
struct Recipe(String, usize, usize, bool);

/// The positions, scores and strands.
type Hits<'py> = (Bound<'py, PyArray1<usize>>, Bound<'py, PyArray1<f64>>, Bound<'py, PyArray1<i8>>);

#[pyclass(frozen, module = "suffixlab._native")]
pub(crate) struct Index(suffixlab::Index);

impl Index {
    fn new(index: suffixlab::Index, iupac: bool) -> Result<Self, Error> {
        Ok(Self(if iupac { index.with_iupac_codes()? } else { index }))
    }

    fn build(
        py: Python,
        Recipe(kind, k, threads, iupac): Recipe,
        source: &mut (dyn FnMut() -> Result<Source, Error> + Send),
    ) -> PyResult<Self> {
        detached(py, threads, || {
            let kinds = [IndexKind::Esa, IndexKind::Lean, IndexKind::Fm, IndexKind::Trust];
            let Some(kind) = kinds.into_iter().find(|known| known.name() == kind) else {
                return Err(Error::Invalid(format!(
                    "no kind of index is called {kind:?}; there are esa, lean, fm, trust"
                )));
            };
            let options = Options::default().with_threads(threads).with_k(k);
            options.check()?;
            Self::new(suffixlab::Index::build(source()?, kind, &options)?, iupac)
        })
    }
}

#[pymethods]
impl Index {
    #[staticmethod]
    fn of_text(py: Python, text: &Bound<PyAny>, name: &str, recipe: Recipe) -> PyResult<Self> {
        let mut text = Bytes::of(text)?.into_vec()?;
        Self::build(py, recipe, &mut || Source::raw(name, std::mem::take(&mut text)))
    }

    #[staticmethod]
    fn of_sequences(
        py: Python,
        records: Vec<(String, PyBackedBytes)>,
        recipe: Recipe,
    ) -> PyResult<Self> {
        Self::build(py, recipe, &mut || {
            Source::sequences(records.iter().map(|(name, residues)| (name, residues)))
        })
    }

    /// With the notes on how the file was read.
    #[staticmethod]
    fn of_file(
        py: Python,
        path: PathBuf,
        format: Option<&str>,
        recipe: Recipe,
    ) -> PyResult<(Self, Vec<String>)> {
        let mut notes = Vec::new();
        let index = Self::build(py, recipe, &mut || {
            let mut text = files::read(&path, format)?;
            notes = std::mem::take(&mut text.notes);
            Source::from_text(&path.file_name().unwrap_or_default().to_string_lossy(), text)
        })?;
        Ok((index, notes))
    }

    #[staticmethod]
    fn open(py: Python, path: PathBuf, is_loaded: bool, iupac: bool) -> PyResult<Self> {
        detached(py, 1, || {
            let index = if is_loaded {
                suffixlab::Index::load(&path)
            } else {
                suffixlab::Index::open(&path)
            };
            Self::new(index.map_err(|error| naming(&path, error))?, iupac)
        })
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        detached(py, 1, || self.0.save(path).map_err(failed))
    }

    fn verify(&self, py: Python) -> PyResult<()> {
        detached(py, 1, || self.0.verify())
    }

    fn kind(&self) -> &'static str {
        self.0.kind().name()
    }

    fn text_len(&self) -> usize {
        self.0.text_len()
    }

    fn record_at(&self, py: Python, position: usize) -> PyResult<(&str, usize)> {
        let record = detached(py, 1, || self.0.record_at(position))?;
        Ok((record.name, record.start))
    }

    fn count<'py>(
        &self,
        py: Python<'py>,
        patterns: Vec<PyBackedBytes>,
    ) -> PyResult<Bound<'py, PyArray1<usize>>> {
        Ok(detached(py, 1, || self.0.count(&patterns))?.into_pyarray(py))
    }

    fn locate<'py>(
        &self,
        py: Python<'py>,
        pattern: &[u8],
    ) -> PyResult<Bound<'py, PyArray1<usize>>> {
        Ok(detached(py, 1, || self.0.locate(pattern))?.into_pyarray(py))
    }

    /// `bits` overrides `pvalue`. `strands` says whether to scan the forward and the reverse one.
    fn scan<'py>(
        &self,
        py: Python<'py>,
        motif: &Motif,
        pvalue: f64,
        bits: Option<f64>,
        background: Option<Vec<f64>>,
        strands: Option<(bool, bool)>,
    ) -> PyResult<Hits<'py>> {
        let (mut positions, mut scores, mut signs) = (Vec::new(), Vec::new(), Vec::new());
        detached(py, 1, || {
            let threshold = bits.map_or(Threshold::PValue(pvalue), Threshold::Bits);
            let profile = Profile::new(&motif.0, background.as_deref(), threshold)?;
            let profile = match strands {
                None => profile,
                Some((true, true)) => profile.on_strands(&[Strand::Forward, Strand::Reverse]),
                Some((true, false)) => profile.on_strands(&[Strand::Forward]),
                Some(_) if motif.0.letters() == b"ACGT" => profile.on_strands(&[Strand::Reverse]),
                Some(_) => return Err(Error::Invalid("amino acids have no reverse strand".into())),
            };
            for hit in self.0.scan(&profile)? {
                make_room(&mut positions, 1)?;
                make_room(&mut scores, 1)?;
                make_room(&mut signs, 1)?;
                positions.push(hit.position);
                scores.push(hit.score);
                signs.push(if hit.strand == Strand::Forward { 1 } else { -1 });
            }
            Ok(())
        })?;
        Ok((positions.into_pyarray(py), scores.into_pyarray(py), signs.into_pyarray(py)))
    }
}

fn naming(path: &Path, error: Error) -> Error {
    let message = format!("cannot read {}: {error}", path.display());
    match error {
        Error::Failed(_) => Error::Failed(message),
        Error::Invalid(_) | Error::Damaged(_) => Error::Invalid(message),
        other => other,
    }
}

#[pyclass(frozen, module = "suffixlab._native")]
pub(crate) struct Motif(suffixlab::Motif);

#[pymethods]
impl Motif {
    #[new]
    fn new(id: &str, columns: Vec<Vec<f64>>) -> PyResult<Self> {
        suffixlab::Motif::new(id, columns).map(Self).map_err(exception)
    }

    #[staticmethod]
    fn read(py: Python, path: PathBuf) -> PyResult<Vec<Self>> {
        detached(py, 1, || {
            let file_name = path.file_name().unwrap_or_default().to_string_lossy();
            let stem = Path::new(without_compression(&file_name)).file_stem().unwrap_or_default();
            let text = read_text_file(&path).map_err(library_error)?;
            let motifs = suffixlab::Motif::parse(&text, &stem.to_string_lossy());
            Ok(motifs.map_err(|error| naming(&path, error))?.into_iter().map(Self).collect())
        })
    }

    fn id(&self) -> &str {
        self.0.id()
    }

    fn width(&self) -> usize {
        self.0.width()
    }
}
