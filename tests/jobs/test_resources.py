import logging

import pytest

from cardiodyn.jobs.resources import Requests


def asked(requests, mem_mb, minutes):
    needs = requests.needs(mem_mb, minutes)
    return [(needs["mem_mb"](None, n), needs["runtime"](None, n)) for n in (1, 2, 3)]


@pytest.mark.parametrize("size", [("demo", 18, 6), ("own", 300, 10)])
def test_small_data_fit_a_partition_of_one_hour(size):
    requests = asked(Requests(*size), 6000, 240)
    assert requests[0][0] == 2000
    assert max(minutes for _, minutes in requests) <= 60


def test_a_retry_doubles_a_request_up_to_a_day():
    assert asked(Requests("own", 9000, 80), 1000, 30) == [(1000, 30), (2000, 60), (4000, 120)]
    assert asked(Requests("full", 45, 1000), 4000, 1300)[2] == (16000, 1440)


def test_a_refused_job_is_not_sent_again_asking_for_more():
    requests = Requests("full", 45, 1000)
    requests.notice_refusal(logging.makeLogRecord({"levelno": logging.ERROR, "msg": "killed"}))
    assert asked(requests, 1000, 30)[1] == (2000, 60)
    refusal = {"levelno": logging.ERROR, "rule_msg": "SLURM sbatch failed. The error message was"}
    requests.notice_refusal(logging.makeLogRecord(refusal))
    assert asked(requests, 1000, 30) == [(1000, 30)] * 3
