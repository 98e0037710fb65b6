using Google.Protobuf;

namespace BossActors.Tests;

/// <summary>One device's offers, against the answers of a device that makes none.</summary>
public sealed class OfferTests
{
    private const int Requests = 300;

    private static readonly int Seeds = int.Parse(Environment.GetEnvironmentVariable("BOSS_OFFERS") ?? "300", null);

    [Fact]
    public void Each_request_gets_the_answer_of_a_plain_device_once_however_late_the_offers_come()
    {
        Dictionary<DeviceId, int> foreseen = [];
        for (var seed = 0; seed < Seeds; seed++)
        {
            var work = new RandomWork(seed, Requests);
            var exchange = new Exchange(work, work.NewDevice());

            exchange.Play(new(seed));

            Assert.True(Spell(work.Answers).SequenceEqual(Spell(exchange.Answers)), $"seed {seed}");
            Assert.Equal(work.End, exchange.Device.Save(new()));
            foreseen[work.Id] = foreseen.GetValueOrDefault(work.Id) + exchange.Foreseen;
        }

        Assert.Equal(5, foreseen.Values.Count(count => count > Seeds * Requests / 100));
    }

    [Fact]
    public void A_node_gives_up_when_a_device_does_not_answer_as_it_offered_to()
    {
        var settings = new RandomWork(seed: 1, requests: 0).Settings with { Faults = [] };
        var offerer = new Offerer(DeviceId.Typewriter, new Liar(settings, length: 10), settings);
        offerer.Serve(Type(turn: 0));

        var error = Assert.Throws<InvalidOperationException>(() => offerer.Serve(Type(turn: 1)));

        Assert.Equal("the typewriter did not answer as it had offered to", error.Message);

        static Operate Type(int turn) => new(new(0, turn, 100 * turn, DeviceId.Typewriter, turn), default);
    }

    private static IEnumerable<ByteString> Spell(IEnumerable<Answer> answers) =>
        answers.OrderBy(answer => answer.Ticket.Turn).Select(answer => Wire.From(answer, new()).ToByteString());

    /// <summary>Home and a node, with a queue each way.</summary>
    private sealed class Exchange(RandomWork work, Device device)
    {
        private readonly OfferBook book = new(new(work.Settings, [], [work.Start]));
        private readonly Offerer offerer = new(work.Id, device, work.Settings);
        private readonly Queue<Request> unasked = new(work.Requests);
        private readonly Queue<Request> toNode = [];
        private readonly Queue<object> toHome = [];

        public Device Device => device;

        public List<Answer> Answers { get; } = [];

        public int Foreseen { get; private set; }

        public void Play(Random random)
        {
            Action[] steps = [Ask, Serve, Hear];
            while (unasked.Count + toNode.Count + toHome.Count > 0)
            {
                var step = steps[random.Next(steps.Length)];
                for (var times = random.Next(1, 12); times > 0; times--)
                    step();
            }
        }

        private void Ask()
        {
            if (!unasked.TryDequeue(out var request))
                return;
            toNode.Enqueue(request);
            book.Add(request);
            TakeOffers();
        }

        private void Serve()
        {
            if (!toNode.TryDequeue(out var request))
                return;
            var synchronizer = work.SynchronizerOf(request) ?? DirectLine.Instance;
            var (answer, offers) = offerer.Serve(request is StartFunction start ? synchronizer.Order(start) : request);
            if (answer is not null)
                toHome.Enqueue(answer is Operated done ? synchronizer.Report(done) : answer);
            if (offers is not null)
                toHome.Enqueue(Offers.Parser.ParseFrom(offers.ToByteArray()));
        }

        private void Hear()
        {
            toHome.TryDequeue(out var message);
            if (message is Answer answer)
                Answers.Add(answer);
            if (message is Offers offers)
                book.Add(offers);
            TakeOffers();
        }

        private void TakeOffers()
        {
            for (; book.NextAnswer(work.Id) is Answer answer; Foreseen++)
                Answers.Add(answer);
        }
    }

    /// <summary>A device whose copies are slower than it is.</summary>
    private sealed class Liar(DeviceSettings settings, Micros length) : Device(DeviceId.Typewriter, settings, new())
    {
        private readonly DeviceSettings own = settings;

        public override Outlook? OutlookAt(Micros now) => SteadyFrom(now);

        public override Device Copy() => new Liar(own, length + 1);

        protected override Operated Operate(Operate order) => order.Done(order.Ticket.Time + length);
    }
}
