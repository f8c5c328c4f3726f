"""Windows can't signal a group. But it kills a job's processes when the last handle to the job closes."""


def end_with_this_process(handle: int | None = None) -> None:
    """The process with this handle, and all that it starts, end when this one does. Default: this one."""
    import win32api
    import win32job

    job = win32job.CreateJobObject(None, "")
    limits = win32job.QueryInformationJobObject(job, win32job.JobObjectExtendedLimitInformation)
    limits["BasicLimitInformation"]["LimitFlags"] |= win32job.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
    win32job.SetInformationJobObject(job, win32job.JobObjectExtendedLimitInformation, limits)
    win32job.AssignProcessToJobObject(job, handle or win32api.GetCurrentProcess())
    job.Detach()  # The handle stays open until this process ends, however it ends.
