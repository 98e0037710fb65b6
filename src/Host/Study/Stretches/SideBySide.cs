using System.Runtime.CompilerServices;
using System.Threading.Channels;
using BossActors.Host.Engine;
using BossActors.Host.Scenarios;

namespace BossActors.Host.Study;

/// <summary>A simulation of a run's past has not come to what was recorded.</summary>
internal sealed class DivergenceException(Micros time)
    : Exception($"its replay differs from the recording by {Duration.Clock(time)}");

/// <summary>
/// Asks a question of many stretches at once, and gives the answers in the order of the stretches. A worker that is far
/// ahead of the reader waits, so memory does not grow with the answer.
/// </summary>
internal sealed class SideBySide(IStretchPool pool, Scenario scenario)
{
    private const int PiecesKeptPerStretch = 64;

    /// <summary>A user's policy may keep state in statics, and so is never run twice at a time.</summary>
    public int Workers => scenario.HasOwnCode ? 1 : pool.Workers;

    /// <summary>Asks of all that happened within a window, and fails if the past is not as it was recorded.</summary>
    public IAsyncEnumerable<StretchPiece> Ask(
        Past past,
        Window window,
        StretchQuestion question,
        CancellationToken stop
    )
    {
        var whole = window.Overlap(past.Start, past.End);
        var length = Workers == 1 ? whole : Stretch.LengthFor(whole, Workers);
        return AskAndCheck(Stretch.Covering(past, window, length), question, stop);
    }

    public async IAsyncEnumerable<StretchPiece> AskAndCheck(
        IEnumerable<Stretch> stretches,
        StretchQuestion question,
        [EnumeratorCancellation] CancellationToken stop
    )
    {
        await foreach (var piece in Ask(stretches, question, stop))
            yield return piece.End is { Differs: true } end ? throw new DivergenceException(end.Time) : piece;
    }

    public async IAsyncEnumerable<StretchPiece> Ask(
        IEnumerable<Stretch> stretches,
        StretchQuestion question,
        [EnumeratorCancellation] CancellationToken stop
    )
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        var answers = Channel.CreateBounded<ChannelReader<StretchPiece>>(2 * Workers);
        var dealing = Deal(stretches, question, answers.Writer, ending.Token);
        try
        {
            await foreach (var answer in answers.Reader.ReadAllAsync(stop))
            {
                await foreach (var piece in answer.ReadAllAsync(stop))
                    yield return piece;
            }

            stop.ThrowIfCancellationRequested();
        }
        finally
        {
            await ending.CancelAsync();
            await dealing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Starts the stretches in order, so that the one that is being read always has a worker.</summary>
    private async Task Deal(
        IEnumerable<Stretch> stretches,
        StretchQuestion question,
        ChannelWriter<ChannelReader<StretchPiece>> answers,
        CancellationToken stop
    )
    {
        List<Task> working = [];
        try
        {
            foreach (var stretch in stretches)
            {
                if (working.Count >= Workers)
                    working.Remove(await Task.WhenAny(working));
                var answer = Channel.CreateBounded<StretchPiece>(PiecesKeptPerStretch);
                await answers.WriteAsync(answer.Reader, stop);
                working.Add(Task.Run(() => Work(stretch, question, answer.Writer, stop), CancellationToken.None));
            }
        }
        finally
        {
            answers.Complete();
            await Task.WhenAll(working);
        }
    }

    private async Task Work(
        Stretch stretch,
        StretchQuestion question,
        ChannelWriter<StretchPiece> answer,
        CancellationToken stop
    )
    {
        void Emit(StretchPiece piece)
        {
            // Once nobody is reading, the piece is dropped, and the simulation ends with its slice.
            var writing = answer.WriteAsync(piece, stop).AsTask();
            writing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }

        // A failure is passed on, for the reader to meet in its turn.
        var running = Task.Run(() => pool.Run(scenario, stretch, question, Emit, stop), CancellationToken.None);
        await running.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        answer.Complete(running.IsCanceled ? new OperationCanceledException(stop) : running.Exception?.InnerException);
    }
}
