//! The library's refusals, as the exceptions that `edwards_isogeny/errors.py` defines.

use edwards_isogeny::Backend;
use edwards_isogeny::curve::CurveError;
use pyo3::exceptions::PyOSError;
use pyo3::prelude::*;

macro_rules! exceptions {
    ($($name:ident)*) => { $(pyo3::import_exception!(edwards_isogeny.errors, $name);)* };
}

exceptions! {
    BackendError DegreeError DependentError Error InvalidCurveError LengthError MismatchError
    NoSolutionError NoSuchFormError NotOnCurveError OrderError OrdinaryError ParameterError
    ParseError RangeError
}

/// The exception for a refused key or ciphertext.
pub fn key_error(error: edwards_isogeny::Error) -> PyErr {
    use edwards_isogeny::Error::*;
    let message = error.to_string();
    match error {
        Length { .. } => LengthError::new_err(message),
        Range | SecretRange => RangeError::new_err(message),
        Curve => InvalidCurveError::new_err(message),
        Order => OrderError::new_err(message),
        Dependent => DependentError::new_err(message),
        Ordinary => OrdinaryError::new_err(message),
        _ => Error::new_err(message),
    }
}

/// The exception for a refused curve, point or kernel.
pub fn curve_error(error: CurveError) -> PyErr {
    use CurveError::*;
    let message = error.to_string();
    match error {
        InvalidCurve => InvalidCurveError::new_err(message),
        NotOnCurve => NotOnCurveError::new_err(message),
        KernelOrder | WrongOrder => OrderError::new_err(message),
        EvenDegree | NotFactors | NoRootsOfUnity | SmallCharacteristic => {
            DegreeError::new_err(message)
        }
        OtherDomain => MismatchError::new_err(message),
        TooLarge => RangeError::new_err(message),
        NoSuchTorsion | NotInSubgroup => NoSolutionError::new_err(message),
        Dependent => DependentError::new_err(message),
        SquareTwist | NoSuchForm => NoSuchFormError::new_err(message),
        _ => Error::new_err(message),
    }
}

/// The exception for a failure of the system's generator, which is no fault of the input.
pub fn random_error(error: impl std::fmt::Display) -> PyErr {
    PyOSError::new_err(format!("the system's random generator failed: {error}"))
}

/// The backend of this name, if this CPU can run it.
pub fn backend_named(name: &str) -> PyResult<Backend> {
    name.parse::<Backend>().map_err(|error| BackendError::new_err(error.to_string()))
}

/// Fills `buffer` from `bytes`, which must have its length.
pub fn copy_exactly(bytes: &[u8], buffer: &mut [u8]) -> PyResult<()> {
    let (expected, found) = (buffer.len(), bytes.len());
    if expected != found {
        return Err(key_error(edwards_isogeny::Error::Length { expected, found }));
    }
    buffer.copy_from_slice(bytes);
    Ok(())
}
