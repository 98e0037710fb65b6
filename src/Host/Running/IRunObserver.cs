namespace BossActors.Host;

/// <summary>Watches a simulation, on the processor's thread. Nothing that it does can change the run.</summary>
internal interface IRunObserver
{
    void Attach(Simulation simulation)
    {
    }

    void Finished(Interrupt interrupt, Word specification)
    {
    }

    void Typed(TypedLine line)
    {
    }

    void Milestone(string name)
    {
    }

    void Requested(int channel, int user, Word specification)
    {
    }

    void Chose(int channel, ReadOnlySpan<Reservation> waiting, Reservation chosen)
    {
    }

    void Serviced(int channel, Micros ended)
    {
    }

    void Served(int channel, TapeRequest request, Micros ended)
    {
    }

    void Reentered(Resident symbiont, int channel)
    {
    }

    void Entering(Resident symbiont)
    {
    }

    void Releasing(int channel)
    {
    }
}
