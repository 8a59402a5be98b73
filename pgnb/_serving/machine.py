"""What other programs have set up on this machine must not break a page."""

import mimetypes
import os
import sysconfig
from importlib.util import find_spec
from pathlib import Path

from ipykernel import kernelspec
from jupyter_client.kernelspec import NATIVE_KERNEL_NAME, KernelSpec, KernelSpecManager


def use_standard_file_types() -> None:
    """Python's table wins over the system's. A browser refuses a script, style or SVG that is called plain text."""
    _, standard = mimetypes.MimeTypes().types_map
    for extension, kind in standard.items():
        mimetypes.add_type(kind, extension)


def prefer_own_jupyter_files() -> None:
    """Look for kernels, templates and the widgets' scripts in this installation before the user's home folder.

    Jupyter does so only in a virtual environment that the user owns. After `pip install --user`, home is right.
    """
    widgets = find_spec("bqplot")
    if widgets and Path(str(widgets.origin)).is_relative_to(sysconfig.get_path("purelib")):
        folders = (os.environ.get("JUPYTER_PATH"), os.path.join(sysconfig.get_path("data"), "share", "jupyter"))
        os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, folders))


class OwnPython(KernelSpecManager):
    """The kernel named `python3` is the Python that runs the server, whichever other has taken that name."""

    def find_kernel_specs(self) -> dict[str, str]:
        return super().find_kernel_specs() | {NATIVE_KERNEL_NAME: kernelspec.RESOURCES}

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        if kernel_name.lower() != NATIVE_KERNEL_NAME:
            return super().get_kernel_spec(kernel_name)
        return KernelSpec(resource_dir=kernelspec.RESOURCES, **kernelspec.get_kernel_dict())
