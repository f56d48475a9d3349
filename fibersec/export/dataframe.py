"""Results as pandas DataFrames."""

from typing import TYPE_CHECKING, Any

from fibersec.errors import InputError

if TYPE_CHECKING:
    from pandas import DataFrame


def to_frame(data: Any, **attrs: Any) -> "DataFrame":
    try:
        import pandas
    except ImportError as error:
        raise InputError("to_pandas needs pandas: pip install pandas") from error
    frame: DataFrame = pandas.DataFrame(data)
    frame.attrs.update(attrs.items())
    return frame
