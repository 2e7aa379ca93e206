"""Draws type from distance fields: rendering, atlases, auto-hinting, kerning and glyph caches."""

from . import _abi
from .cache import CacheStats as CacheStats
from .cache import GlyphCache as GlyphCache
from .cache import RleBitmap as RleBitmap
from .errors import AtlasFullError as AtlasFullError
from .errors import BadDataError as BadDataError
from .errors import Error as Error
from .errors import InvalidArgumentError as InvalidArgumentError
from .errors import LimitError as LimitError
from .errors import NoOutlineError as NoOutlineError
from .errors import NotFoundError as NotFoundError
from .errors import UnsupportedError as UnsupportedError
from .field import Field as Field
from .field import FieldInfo as FieldInfo
from .field import Sample as Sample
from .font import Axis as Axis
from .font import Font as Font
from .font import FontMetrics as FontMetrics
from .font import GlyphMetrics as GlyphMetrics
from .hints import Stem as Stem
from .hints import StemWidth as StemWidth
from .hints import Zone as Zone
from .image import Box as Box
from .image import Image as Image
from .path import Path as Path

__version__ = f"{_abi.GFLD_VERSION_MAJOR}.{_abi.GFLD_VERSION_MINOR}.{_abi.GFLD_VERSION_PATCH}"
