namespace BossActors.Host.Cluster;

/// <summary>At home, the offers of the devices on one node, and the requests that they may yet answer.</summary>
internal sealed class OfferBook
{
    private readonly DeviceSettings settings;
    private readonly Dictionary<DeviceId, Page> pages;
    private readonly Dictionary<int, Synchronizer> synchronizers;

    public OfferBook(SetUpDevices setup)
    {
        settings = setup.Settings;
        pages = setup.Devices.ToDictionary(
            saved => saved.Device,
            saved => new Page { Chain = new(new() { Turn = saved.State.Turn }, setup.Settings) }
        );
        synchronizers = settings.Wiring.ToDictionary(
            wire => wire.Channel,
            wire => wire.Type.CreateSynchronizer(wire) ?? DirectLine.Instance
        );
    }

    /// <summary>A function that only passes through a synchronizer on this node is left out.</summary>
    public void Add(Request request)
    {
        if (pages.TryGetValue(request.Ticket.Device, out var page))
            page.Waiting[request.Ticket.Turn] = request;
    }

    public void Add(Offers offers)
    {
        var page = pages[new(offers.Device)];
        if (offers.Terms is { } terms)
        {
            page.Waiting.Remove(terms.Turn - 1);
            page.Chain = new(terms, settings);
        }

        foreach (var offer in offers.Chain)
            page.Chain.Add(offer);
    }

    /// <summary>
    /// Answers the request whose turn it is, if an offer can. The answer is for whoever asked: an
    /// <see cref="Interrupt"/> for the processor, or an <see cref="Operated"/> for a synchronizer.
    /// </summary>
    public object? NextAnswer(DeviceId device)
    {
        if (!pages.TryGetValue(device, out var page) || !page.Waiting.TryGetValue(page.Chain.Turn, out var request))
            return null;
        object? answer = request switch
        {
            Operate order => page.Chain.Take(order),
            StartFunction start when page.Chain.Count > 0 => Take(page.Chain, start),
            _ => null,
        };
        if (answer is null)
            return null;
        page.Waiting.Remove(request.Ticket.Turn);
        page.TakenUnsent++;
        return answer;
    }

    public bool IsWaitingFor(DeviceId device) => pages[device].Waiting.Count > 0;

    /// <summary>Whether the device should hear what was taken, so that more offers come before these run out.</summary>
    public bool IsRunningLow(DeviceId device) => 3 * pages[device].TakenUnsent >= pages[device].Chain.Count;

    /// <summary>Every request so far is on its way to the node.</summary>
    public void NoteSent()
    {
        foreach (var page in pages.Values)
            page.TakenUnsent = 0;
    }

    private Interrupt? Take(OfferChain chain, StartFunction start)
    {
        var synchronizer = synchronizers[start.Ticket.Channel];
        return chain.Take(synchronizer.Order(start)) is { } done ? synchronizer.Report(done) : null;
    }

    private sealed class Page
    {
        public required OfferChain Chain { get; set; }

        /// <summary>By their turns.</summary>
        public Dictionary<long, Request> Waiting { get; } = [];

        public int TakenUnsent { get; set; }
    }
}
