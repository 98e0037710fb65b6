using System.Diagnostics;
using Akka.Actor;

namespace BossActors.Processor;

/// <summary>To the processor actor: run until a time, or until the machine asks to pause.</summary>
internal sealed record RunUntil(Micros Time);

/// <summary>
/// The processor has paused, and every request that it sent has been answered. Until the next <see cref="RunUntil"/>,
/// the machine is the asker's to look at.
/// </summary>
internal sealed record Paused(Micros Time);

/// <summary>
/// The actors that requests go to: a synchronizer for each channel, and the devices for the operator's handling.
/// </summary>
internal sealed record Switchboard(
    ImmutableDictionary<int, IActorRef> Synchronizers,
    ImmutableArray<IActorRef> Devices
);

/// <summary>
/// Runs a <see cref="Machine"/>. When it needs an answer that has not come, it returns to its mailbox rather than
/// block.
/// </summary>
internal sealed class ProcessorActor : BusyActor
{
    private readonly Machine machine;
    private readonly Stopwatch? waiting;
    private IActorRef? asker;
    private Micros? until;

    /// <param name="build">Makes the machine, given the way to send its requests.</param>
    /// <param name="waiting">If given, it runs while an answer is waited for.</param>
    public ProcessorActor(Func<Action<Request>, Machine> build, Switchboard switchboard, Stopwatch? waiting)
    {
        this.waiting = waiting;
        var synchronizers = Enumerable
            .Range(0, ChannelNumber.Typewriter + 1)
            .Select(switchboard.Synchronizers.GetValueOrDefault)
            .ToArray();
        machine = build(request =>
            (synchronizers[request.Ticket.Channel] ?? switchboard.Devices[request.Ticket.Device.Number]).Tell(
                request,
                Me
            )
        );
    }

    protected override void OnReceive(object message)
    {
        waiting?.Stop();
        switch (message)
        {
            case RunUntil run:
                asker = Sender;
                until = run.Time;
                break;
            case Answer answer:
                machine.Agenda.Accept(answer);
                break;
            default:
                Unhandled(message);
                return;
        }

        if (until is { } time && machine.Advance(time) == Progress.Paused)
            until = null;
        if (until is not null || !machine.Agenda.AllAnswered)
        {
            waiting?.Start();
            return;
        }

        asker?.Tell(new Paused(machine.Cpu.Now));
        asker = null;
    }
}
