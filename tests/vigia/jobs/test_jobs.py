"""Jobs in the background: progress, cancelling, and being found again."""

import io
import threading
import time

import pytest

from data.messages import Notice
from data.options import ReadOptions
from data.store import Store
from tests.data.sources.serving import CUT, FileServer, running, weekly_file
from vigia.jobs.job import Job, jobs, start_once
from vigia.jobs.storing import FetchJob, UploadJob

BULLETINS = "fecha,osm_admin_level_4,nue_casosconf_diff\n" + "13/03/2020,Chaco,2\n" * 200


def until(condition):
    for _ in range(3000):
        if condition():
            return
        time.sleep(0.01)
    raise TimeoutError


def uploaded(text, name="dengue.csv"):
    file = io.BytesIO(text.encode())
    file.name = name
    return file


def test_a_download_is_found_again_cancelled_and_resumed():
    with running(FileServer()) as server:
        url, go_on = server.put("/file", BULLETINS), threading.Event()
        server.script = [go_on]

        def start():
            return start_once("it", lambda: FetchJob(Store(), ["bulletins"], url))

        job = start()
        until(lambda: job.progress == CUT / len(BULLETINS))
        assert (start(), jobs(), str(job.step)) == (job, {"it": job}, "Downloading file")
        job.cancel()
        again = start()
        until(lambda: "Waiting" in str(again.step))
        assert (job.state, Store().names()) == ("cancelled", [])
        go_on.set()
        assert again.wait(30)
        assert (job.outcomes, again.state, again.dataset) == ([], "done", "bulletins")
        assert len(Store().open("bulletins").releases) == 1
        assert server.asked("Range")[1] or server.asked("If-None-Match")[1]


@pytest.mark.parametrize("step", ["Reading", "Storing"])
def test_a_cancelled_upload_stores_nothing(step):
    class Impatient(UploadJob):
        def watch(self, now, done, total):
            if str(now).startswith(step) and total:
                self.cancel()
            super().watch(now, done, total)

    job = Impatient(Store(), "dengue", [uploaded(weekly_file(2023))], ReadOptions())
    assert job.wait(30)
    assert (job.state, job.error, Store().names()) == ("cancelled", None, [])


def test_a_bad_file_among_uploads_stores_none():
    files = [uploaded(weekly_file(2023)), uploaded("", "empty.csv")]
    job = UploadJob(Store(), "dengue", files, ReadOptions())
    assert job.wait(30)
    assert (job.state, "empty.csv" in str(job.error), Store().names()) == ("failed", True, [])


def test_uploaded_lists_add_up_when_asked():
    files = [uploaded(f"dni,fecha_inicio_sintomas\n{n},2024-03-13\n", f"{n}.csv") for n in (1, 2)]
    assert UploadJob(Store(), "lists", files, ReadOptions(repeated="sum")).wait(30)
    assert Store().open("lists").snapshot().cases.sum().tolist() == [2]


def test_a_fault_in_a_job_ends_it():
    class Faulty(Job):
        def work(self):
            raise ZeroDivisionError

    job = Faulty(Notice("Training"))
    assert job.wait(30)
    assert (job.state, "ZeroDivisionError" in str(job.error)) == ("failed", True)
