namespace BossActors.Host.Scenarios;

/// <summary>Writes the source of one task: its steps, and then its constants and its save area.</summary>
internal sealed class TaskSource(SourceWriter source, Workload workload, TaskSpec task, TaskTapes tapes)
{
    /// <summary>The <c>LA</c> that loads a count.</summary>
    private const int LoadCycles = 2;

    private readonly List<(string Label, string Value, string Comment)> constants = [];
    private string? one;

    public string Start { get; } = source.NewLabel(task.Name);

    public string SaveArea { get; } = source.NewLabel($"{task.Name}SAVE");

    public string? Line { get; } =
        task.Steps.Contains(new TaskStep.Print()) ? source.NewLabel($"{task.Name}LINE") : null;

    public string? Card { get; } =
        task.Steps.Contains(new TaskStep.Punch()) ? source.NewLabel($"{task.Name}CARD") : null;

    /// <summary>What it prints and punches: its name, in the machine's characters.</summary>
    public string Text =>
        string.Concat(task.Name.ToUpperInvariant().Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '-'));

    public void Write()
    {
        var arrives = task.Every is { } every ? $"every {every}" : "at listed times";
        var deadline = task.Deadline is { } time ? $", deadline {new TimeLaw.Fixed(time)}" : "";
        source.Heading($"{task.Name}: {arrives}, priority {task.Priority}{deadline}");
        source.Add("USE", $"{TaskCalls.CoverRegister}", "each activation starts here", Start);
        foreach (var (index, step) in task.Steps.Index())
            Write(step, index);
        source.Add("SLJ", "TEND", "the activation is over");
        foreach (var (label, value, comment) in constants)
            source.Add("+", value, comment, label);
        source.Add("RES", $"{Supervisor.SaveArea.Words}", "its registers, while others run", SaveArea);
    }

    private void Write(TaskStep step, int index)
    {
        switch (step)
        {
            case TaskStep.Compute { Time: TimeLaw.Fixed time }:
                Compute(time, index);
                break;
            case TaskStep.Compute(var time):
                source.Add("SLJ", "TDRAW", $"compute {time}");
                source.Add("+", $"{index + 1}", "the step's number");
                Pad(TaskCalls.Pads, "TDRAW skips those that it does not need");
                CountDown();
                break;
            case TaskStep.Lock(var number):
                source.Add("SLJ", "TLOCK", $"lock {workload.Locks[number]}");
                source.Add("+", $"{number}");
                break;
            case TaskStep.Unlock(var number):
                source.Add("SLJ", "TFREE", $"unlock {workload.Locks[number]}");
                source.Add("+", $"{number}");
                break;
            case TaskStep.Read(var words):
                Move(TaskDevice.TapeRead, $"read {words}");
                source.Add("+", $"{tapes.Reads[words]}", "the file entry");
                source.Add("+", "BUFFER");
                source.Add("+", $"{words}");
                break;
            case TaskStep.Write(var words):
                Move(TaskDevice.TapeWrite, $"write {words}");
                source.Add("+", $"{tapes.Writes[0]}", "the file entry, and its alternate");
                source.Add("+", $"{tapes.Writes[1]}");
                source.Add("+", WorkloadProgram.BlockLabel(words));
                break;
            case TaskStep.Print:
                Move(TaskDevice.Printer, "print");
                source.Add("+", $"PRINTONE+{Line}");
                break;
            case TaskStep.Punch:
                Move(TaskDevice.Punch, "punch");
                source.Add("+", $"PUNCHONE+{Card}");
                break;
        }
    }

    private void Move(TaskDevice device, string step)
    {
        source.Add("SLJ", "TMOVE", step);
        source.Add("+", WorkloadProgram.NameOf(device));
    }

    private void Compute(TimeLaw.Fixed time, int index)
    {
        var cycles = TaskSpec.CyclesOf(time);
        var step = $"compute {new TimeLaw.Fixed(cycles * InstructionSet.Cycle)}";
        var inTurns = cycles - LoadCycles - TaskPath.LastTurnCycles;
        if (inTurns < 0)
        {
            Pad((int)cycles, step);
            return;
        }

        var count = source.NewLabel($"{task.Name}STEP{index + 1}");
        constants.Add((count, $"{inTurns / TaskPath.TurnCycles}", $"turns of {TaskPath.TurnCycles} cycles"));
        source.Add("LA", $"8,{count}", step);
        Pad((int)(inTurns % TaskPath.TurnCycles), "one cycle, to make the time exact");
        CountDown();
    }

    private void Pad(int cycles, string comment)
    {
        for (var i = 0; i < cycles; i++)
            source.Add("J", "$+1", i == 0 ? comment : "");
    }

    private void CountDown()
    {
        if (one is null)
            constants.Add((one = source.NewLabel($"{task.Name}ONE"), "1", ""));
        source.Add("BS", $"8,{one}");
        source.Add("JP", "8,$-1");
    }
}
