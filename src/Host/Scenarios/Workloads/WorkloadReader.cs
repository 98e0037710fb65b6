namespace BossActors.Host.Scenarios;

/// <summary>Reads the keys <c>tasks</c> and <c>workload</c>.</summary>
internal static class WorkloadReader
{
    private const int LongestName = 32;
    private const double HighestLoad = 100;

    /// <summary>How long tasks that never stop arriving last, if the scenario does not say.</summary>
    private const Micros UsualLength = Duration.Minute;

    public static bool IsName(string name) =>
        name.Length is > 0 and <= LongestName
        && char.IsLetterOrDigit(name[0])
        && name.All(character => char.IsLetterOrDigit(character) || character is '-' or '_');

    /// <returns>Null if the scenario has no tasks.</returns>
    public static Workload? Read(
        ObjectSetting settings,
        InputFiles files,
        DeviceSettings devices,
        Dispatchers dispatchers
    )
    {
        var written = InOrder(settings["tasks"].Object);
        if (written.Count == 0)
            return null;

        var steps = new StepReader(dispatchers);
        var tasks = written.ConvertAll(task => ReadTask(task.Key, task.Value, steps, files, devices.Seed));
        var workload = new Workload(
            WithPriorities(tasks),
            [.. steps.Locks],
            Length(settings["workload.lasts"], tasks),
            devices.AddedChannels[ArrivalClockType.DeviceName]
        );
        workload = Scaled(workload, settings["workload.load"]);
        foreach (var (task, setting) in workload.Tasks.Zip(written))
        {
            if (task.Computes.Any(time => time.Mean > TaskSpec.LongestCompute))
            {
                var longest = TaskSpec.LongestCompute / Duration.Second;
                throw setting.Value.Object["does"].Error($"one step computes for at most {longest} s; write several");
            }
        }

        return workload;
    }

    /// <summary>What is probably a slip, or will surprise.</summary>
    public static IEnumerable<string> Warnings(Workload workload, ObjectSetting settings)
    {
        // A load that was scaled to 1 comes out a hair away from it.
        if (workload.Load > 1.0001)
        {
            yield return $"{settings["tasks"].Object.Fields.Values.First().Origin.Place}: the load is {workload.Load:0.###}, "
                + "which is over 1, so activations pile up and responses grow for as long as the workload lasts";
        }

        foreach (var task in workload.Tasks)
        {
            var place = settings["tasks"].Object.Fields[task.Name].Origin.Place;
            var late = task.At.Count(time => task.Offset + time >= workload.Lasts);
            if (task.Offset >= workload.Lasts)
                yield return $"{place}: {task.Name} never arrives, since its offset is not before workload.lasts";
            else if (late > 0)
                yield return $"{place}: {late} of {task.Name}'s arrivals are left out, since they are not before workload.lasts";
        }
    }

    /// <summary>The order of writing breaks ties. A task that a flag has changed keeps its place.</summary>
    private static List<KeyValuePair<string, Setting>> InOrder(ObjectSetting tasks) =>
        [.. tasks.Fields.OrderBy(task => FirstLine(task.Value))];

    private static int FirstLine(Setting task) =>
        task.AndWithin().Where(setting => setting.Origin.Place.Line > 0).Min(setting => (int?)setting.Origin.Place.Line)
        ?? int.MaxValue;

    private static TaskSpec ReadTask(string name, Setting setting, StepReader steps, InputFiles files, long seed)
    {
        if (!IsName(name))
            throw setting.Error($"a task's name has up to {LongestName} letters, digits, - and _");
        var task = setting.Object.Only("every", "offset", "at", "priority", "deadline", "does");
        var at = task.Find("at");
        var every = task.Find("every") is { } interval ? TimeLawReader.Read(interval.Text, interval) : null;
        if ((every is null) == (at is null))
            throw task.Error("a task takes exactly one of every, as in every = 50ms, and at, as in at = [0ms, 2s]");
        return new(
            name,
            every,
            task.Find("offset")?.Time() ?? 0,
            at is null ? [] : ArrivalList.Read(at, name, files),
            task.Find("priority")?.Number(1, SchedulingSettings.LeastUrgent) ?? 0,
            task.Find("deadline")?.Time(least: 1) ?? (every as TimeLaw.Fixed)?.Time,
            steps.Read(task.Find("does") ?? throw task.Error("a task needs its steps, as in does = \"compute 10ms\"")),
            seed
        );
    }

    /// <summary>One with no priority gets its place in the order of the periods, the shortest first.</summary>
    private static ImmutableArray<TaskSpec> WithPriorities(List<TaskSpec> tasks)
    {
        var byPeriod = tasks.OrderBy(task => task.Every?.Mean ?? task.Deadline ?? double.MaxValue).ToList();
        return
        [
            .. tasks.Select(task => task.Priority > 0 ? task : task with { Priority = byPeriod.IndexOf(task) + 1 }),
        ];
    }

    private static Micros Length(Setting lasts, List<TaskSpec> tasks)
    {
        if (lasts.Text.Length > 0)
            return lasts.Time(least: 1);
        if (tasks.TrueForAll(task => task.Every is null))
            return Duration.Never;
        return Math.Max(UsualLength, tasks.Max(task => task.Offset + task.At.LastOrDefault() + 1));
    }

    private static Workload Scaled(Workload workload, Setting load)
    {
        if (load.Text.Length == 0)
            return workload;
        var wanted = load.Fraction(HighestLoad);
        if (wanted == 0)
            throw load.Error("this must be above 0, as in 0.7 for 70% of the processor");
        if (workload.Load == 0)
            throw load.Error("there is no load to scale: that takes a task that computes, and every or workload.lasts");

        var factor = wanted / workload.Load;
        return workload with
        {
            Tasks = [.. workload.Tasks.Select(task => task with { Steps = [.. task.Steps.Select(Scale)] })],
        };

        TaskStep Scale(TaskStep step) =>
            step is TaskStep.Compute(var time) ? new TaskStep.Compute(InWholeCycles(time).Times(factor)) : step;
    }

    private static TimeLaw InWholeCycles(TimeLaw time) =>
        time is TimeLaw.Fixed exact ? new TimeLaw.Fixed(TaskSpec.CyclesOf(exact) * InstructionSet.Cycle) : time;
}
