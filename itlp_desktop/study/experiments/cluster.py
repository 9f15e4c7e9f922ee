"""Solving runs on a Dask cluster, which needs the optional `dask` extra."""

import asyncio
import logging
import re
from collections.abc import Generator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from importlib.util import find_spec
from threading import Event
from typing import TYPE_CHECKING, Any

from itlp_desktop import __version__, locations
from itlp_desktop.errors import InputError
from itlp_desktop.study.experiments.executors import as_finished

if TYPE_CHECKING:
    from itlp_desktop.study.experiments.outcome import Run
    from itlp_desktop.study.experiments.task import Task

_ADDRESS = re.compile(r"((tcp|tls)://)?([\w.-]+|\[[0-9a-fA-F:.]+\]):(?P<port>[0-9]{1,5})")
_LAST_PORT = 65_535


@dataclass(frozen=True)
class DaskCluster:
    address: str
    patience: float = 10.0
    """Seconds to wait for the scheduler, and then for its first worker."""

    def __post_init__(self) -> None:
        if locations.is_packaged():
            raise InputError(
                "A cluster needs the Python install of ITLP Desktop with its dask extra, which "
                "this packaged application does not hold. Use this computer's cores, or see "
                "Installing in the manual."
            )
        if find_spec("distributed") is None:
            raise InputError(
                "A cluster needs the extra itlp-desktop[dask], which is not installed. "
                'In a clone of the repository, add it with: pip install ".[dask]"'
            )
        # Dask's own client hangs for many seconds over an address that it cannot read.
        match = _ADDRESS.fullmatch(self.address)
        if not match or int(match["port"]) > _LAST_PORT:
            raise InputError(
                f'"{self.address}" is not a scheduler\'s address. Give one such as tcp://HOST:8786.'
            )

    def solve(self, task: "Task", indices: Sequence[int], cancel: Event) -> "Generator[Run]":
        from distributed import KilledWorker

        with self._connect() as client:
            self._check_workers(client)
            # Runs refer to the copy that each worker holds, so the data travels only once.
            [shared] = client.scatter([task], broadcast=True, hash=False)
            futures = client.map(type(task).solve, [shared] * len(indices), indices, pure=False)
            try:
                yield from as_finished(futures, cancel)
            except (KilledWorker, CancelledError, OSError) as error:
                if cancel.is_set():
                    raise CancelledError from error
                raise InputError(
                    f"The cluster at {self.address} lost its scheduler or its workers. "
                    "The finished runs are kept. Check the cluster, then run the same again."
                ) from error

    def _connect(self) -> Any:
        from distributed import Client, Security

        if self.address.startswith("tls:") and not Security().tls_ca_file:
            raise InputError(
                f"{self.address} needs certificates. Name them in Dask's configuration, "
                "under distributed.comm.tls."
            )
        # It would print a traceback for each failure that is explained here.
        logging.getLogger("distributed.client").setLevel(logging.CRITICAL)
        try:
            asyncio.run(asyncio.wait_for(self._greet(), self.patience))
            return Client(self.address, timeout=self.patience, set_as_default=False)
        except Exception as error:
            # What Dask raises over the reply of another kind of server is anyone's guess.
            raise InputError(
                f"No Dask scheduler answers at {self.address}. Check that `dask scheduler` is "
                "running there, and that this is its port rather than its dashboard's."
            ) from error

    async def _greet(self) -> None:
        """The client itself waits for ever on a server that accepts it but is no scheduler."""
        from distributed import Security, rpc

        security = Security().get_connection_args("client")
        async with rpc(self.address, connection_args=security) as scheduler:
            if (await scheduler.identity())["type"] != "Scheduler":
                raise ConnectionRefusedError

    def _check_workers(self, client: Any) -> None:
        try:
            client.wait_for_workers(1, timeout=self.patience)
        except TimeoutError as error:
            raise InputError(
                f"The scheduler at {self.address} has no workers. "
                f"Start some with `dask worker {self.address}`."
            ) from error

        # Nested, so that it travels by value and runs even where this package is missing.
        def installed_version() -> str | None:
            try:
                import itlp_desktop
            except ImportError:
                return None
            return itlp_desktop.__version__

        for worker, version in client.run(installed_version).items():
            if version != __version__:
                found = f"has version {version} of" if version else "does not have"
                raise InputError(
                    f"The worker at {worker} {found} ITLP Desktop. "
                    f"Install version {__version__} on every worker."
                )
