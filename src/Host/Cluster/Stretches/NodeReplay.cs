using System.Threading.Channels;
using BossActors.Host.Engine;
using BossActors.Host.Recording;
using BossActors.Host.Scenarios;
using BossActors.Host.Study;

namespace BossActors.Host.Cluster;

/// <summary>On a node, simulates the stretches of a run that home has recorded.</summary>
internal sealed class NodeReplay : INodeWork
{
    /// <summary>A simulation waits when so many pieces are on their way, so a slow network fills no memory.</summary>
    private const int MostPiecesOut = 8;

    private readonly Channel<bool> piecesOut = Channel.CreateBounded<bool>(MostPiecesOut);
    private readonly Action<Parcel> send;
    private readonly BorrowedRun borrowed;
    private readonly RecordedRun run;
    private readonly Lazy<Scenario> scenario;

    /// <param name="send">Takes a parcel home. Any thread may call it.</param>
    public NodeReplay(RecordingParcel recording, Action<Parcel> send, CancellationToken ended)
    {
        this.send = send;
        borrowed = new(recording, send, ended);
        run = RecordedRun.Read(borrowed, recording.Id);
        scenario = new(ReadScenario);
    }

    public string Subject => $"stretches of run {run.Id}";

    public Task Ready => Task.CompletedTask;

    public async Task<Parcel> Do(Parcel job, Lazy<OwnedActors> actors, CancellationToken cancelled)
    {
        var asked = job.Stretch ?? throw new InvalidDataException("it is no stretch");
        var result = new Parcel();
        var index = 0;
        try
        {
            var stretch = StretchWire.ToStretch(asked, run);
            var known = scenario.Value;
            await StretchRunner.Run(actors.Value.System, known, stretch, asked.Question, Emit, cancelled);
            return result;
        }
        catch (Exception error) when (!cancelled.IsCancellationRequested)
        {
            return new() { Failure = error.Message };
        }

        void Emit(StretchPiece piece)
        {
            var parcel = new PieceParcel
            {
                Job = job.Job,
                Index = index++,
                Piece = piece,
            };
            if (piece.End is null)
                SendWhenThereIsRoom(parcel, cancelled);
            else
                result.Piece = parcel;
        }
    }

    public void Hear(Parcel answer)
    {
        if (answer.Lent is { } loan)
            borrowed.Receive(loan);
        else if (!answer.PieceTaken || !piecesOut.Reader.TryRead(out _))
            throw new InvalidDataException("it is not the next step of a replay");
    }

    private void SendWhenThereIsRoom(PieceParcel piece, CancellationToken cancelled)
    {
        piecesOut.Writer.WriteAsync(true, cancelled).AsTask().GetAwaiter().GetResult();
        send(new() { Piece = piece });
    }

    private Scenario ReadScenario() =>
        run.BringsAssembly ? throw new InputException("a node never loads code from a peer") : run.Scenario;
}
