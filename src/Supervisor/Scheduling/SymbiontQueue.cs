using Google.Protobuf.Collections;

namespace BossActors.Supervisor;

/// <summary>The symbionts, as the scheduler sees them [X]. One that is preempted keeps all its registers.</summary>
internal sealed class SymbiontQueue(Boss boss, Scheduler scheduler, SchedulingSettings settings)
{
    private RepeatedField<Resident> All => boss.State.Symbionts;

    public bool AnyPreempted => All.Any(symbiont => symbiont.Preempted is not null);

    /// <summary>Gives a place in the queue to each that wants the processor and has none.</summary>
    public void NoteNewcomers()
    {
        for (var i = 0; i < All.Count; i++)
        {
            var symbiont = All[i];
            if (symbiont.Turn != 0 || IsRunningTasks(symbiont) || !(symbiont.Running || boss.Releases.IsDue(symbiont)))
                continue;
            symbiont.Turn = scheduler.Join();
            symbiont.ReadySince = boss.Cpu.Now;
        }
    }

    /// <param name="running">The channel of the one that has the processor, if one has.</param>
    public void AddReady(List<Contender> ready, int running)
    {
        for (var i = 0; i < All.Count; i++)
        {
            var symbiont = All[i];
            var isRunning = symbiont.Channel == running;
            if (running > 0 && !isRunning && !boss.Settings.SymbiontsNest)
                continue;
            if (!isRunning && symbiont.Preempted is null && (symbiont.Running || !boss.Releases.IsDue(symbiont)))
                continue;
            ready.Add(
                new()
                {
                    Party = -symbiont.Channel,
                    Name = symbiont.Name,
                    IsRunning = isRunning,
                    Priority = settings.Priorities.GetValueOrDefault(symbiont.Name, SchedulingSettings.LeastUrgent),
                    ReadySince = TimeSpan.FromMicroseconds(symbiont.ReadySince),
                    Turn = symbiont.Turn,
                }
            );
        }
    }

    /// <summary>
    /// The tasks' own program shares its save area with them. One that was entered before a rerun brought the
    /// scheduler has no note of the registers beneath it.
    /// </summary>
    public bool MayPutAside() =>
        boss.TopFrame is { Environment.Count: > 0 } frame && scheduler.Tasks?.Program?.Channel != frame.Channel;

    /// <summary>Takes the processor from the running symbiont. Its frame then holds its own registers.</summary>
    public void PutAside()
    {
        var frames = boss.State.Frames;
        var frame = frames[^1];
        frames.RemoveAt(frames.Count - 1);
        ExchangeRegisters(frame);
        boss.Releases.On(frame.Channel)?.Preempted = frame;
    }

    public void Run(int channel)
    {
        if (boss.Releases.On(channel) is not { } symbiont)
            return;
        if (symbiont.Preempted is not { } frame)
        {
            boss.Releases.TryEnter(symbiont);
            return;
        }

        new SaveArea(boss.Core, frame.Address).SaveFrom(boss.Cpu);
        ExchangeRegisters(frame);
        boss.State.Frames.Add(frame);
        symbiont.Preempted = null;
        boss.Observer?.Entering(symbiont);
    }

    private bool IsRunningTasks(Resident symbiont) =>
        scheduler.Tasks is { IsEntered: true } tasks && tasks.Program == symbiont;

    private void ExchangeRegisters(Frame frame)
    {
        var leaving = boss.Cpu.Environment();
        boss.Cpu.RestoreEnvironment([.. frame.Environment]);
        boss.Core.Tracer?.RegistersRestored();
        boss.Cpu.Waiting = false;
        frame.Environment.Clear();
        frame.Environment.Add(leaving);
    }
}
