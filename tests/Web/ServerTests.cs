using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;

namespace BossActors.Tests;

public sealed class ServerTests
{
    [Fact]
    public async Task Only_requests_with_the_token_from_its_own_origin_and_host_name_get_in()
    {
        await using var served = await Served.Start("hello");
        await using var other = await Served.Start();
        var (address, root) = (served.Address, served.Address.GetLeftPart(UriPartial.Authority));

        Assert.Matches(@"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$", address.AbsoluteUri);
        Assert.Equal(
            [IPAddress.Loopback],
            IPGlobalProperties
                .GetIPGlobalProperties()
                .GetActiveTcpListeners()
                .Where(point => point.Port == address.Port)
                .Select(point => point.Address)
        );
        Assert.Equal(HttpStatusCode.OK, await Status("command?line=status", ("Origin", root)));
        foreach (
            var path in new[]
            {
                "/",
                "/command?line=quit",
                $"{other.Address.AbsolutePath}command?line=quit",
                $"{address.AbsolutePath[..^2]}/command?line=quit",
            }
        )
            Assert.Equal(HttpStatusCode.Forbidden, await Status(path));
        foreach (
            var header in new[]
            {
                ("Origin", "http://elsewhere.example"),
                ("Origin", "null"),
                ("Origin", other.Address.GetLeftPart(UriPartial.Authority)),
                ("Host", $"elsewhere.example:{address.Port}"),
            }
        )
            Assert.Equal(HttpStatusCode.Forbidden, await Status("command?line=quit", header));
        Assert.Null(await served.Send("status"));
        await Scratch
            .Boss("serve", "--port", $"{address.Port}", "--store", served.Store)
            .Fail(ExitCode.SystemFailed, $"port {address.Port} cannot be used");

        async Task<HttpStatusCode> Status(string path, params (string Name, string Value)[] headers)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, new Uri(address, path));
            foreach (var (name, value) in headers)
                request.Headers.Add(name, value);
            using var response = await served.Client.SendAsync(request);
            return response.StatusCode;
        }
    }

    [Fact]
    public async Task No_request_names_a_file_outside_the_run_and_an_upload_has_a_limit()
    {
        await using var served = await Served.Start("hello");
        var outside = served.Scratch.Write("secret.utm", "SECRET");

        foreach (var verb in new[] { "load", "mount 3", "assemble" })
            Assert.Contains("not among the files of this run", await served.Send($"{verb} {outside}"));
        Assert.Contains("Download", await served.Send($"save {served.Scratch["written.txt"]}"));
        foreach (
            var path in new[] { "output/..%2Fsecret.utm", $"output/{outside}", "boss/..%2F..%2Fhocon%2Fakka.conf" }
        )
            Assert.Equal(HttpStatusCode.NotFound, (await served.Client.GetAsync(path)).StatusCode);
        Assert.Equal(HttpStatusCode.BadRequest, (await served.Client.GetAsync($"program?name={outside}")).StatusCode);
        Assert.Equal(
            HttpStatusCode.BadRequest,
            (await served.Client.PostAsync("command?line=load+../x&file=../x", new StringContent("A"))).StatusCode
        );

        using var large = new HttpRequestMessage(HttpMethod.Post, "command?line=load+big&file=big")
        {
            Content = new ByteArrayContent(new byte[WebServer.LargestUpload + 1]),
            Headers = { ExpectContinue = true },
        };
        using var refused = await served.Client.SendAsync(large);
        Assert.Equal(
            (HttpStatusCode.RequestEntityTooLarge, "the file is larger than the limit of 32 MB"),
            (refused.StatusCode, await refused.Content.ReadAsStringAsync())
        );

        await served.Send("quit");
        Assert.Contains(
            "there is no example",
            await (
                await served.Client.PostAsync($"open?example={Repository.Example("hello")}", null)
            ).Content.ReadAsStringAsync()
        );
    }

    [Fact]
    public async Task Every_example_on_offer_opens_as_soon_as_the_last_has_been_ended_and_not_before()
    {
        await using var served = await Served.Start();
        var examples = JsonNode
            .Parse(await served.Client.GetStringAsync("choices"))["examples"]
            .AsArray()
            .Select(example => (string)example["name"])
            .ToList();

        Assert.Equal(Examples.Starter, examples[0]);
        foreach (var example in examples)
        {
            Assert.Equal(
                HttpStatusCode.OK,
                (await served.Client.PostAsync($"open?example={example}&script", null)).StatusCode
            );
            Assert.Equal(
                HttpStatusCode.BadRequest,
                (await served.Client.PostAsync("open?example=hello", null)).StatusCode
            );
            Assert.Null(await served.Send("quit"));
        }

        Assert.Equal(
            examples.Count,
            JsonNode.Parse(await served.Client.GetStringAsync("choices"))["runs"].AsArray().Count
        );
    }

    [Theory]
    [InlineData("text")]
    [InlineData("binary")]
    public async Task The_page_gets_the_holes_of_the_last_card_and_the_events_that_led_to_an_instant_of_the_past(
        string format
    )
    {
        await using var served = await Served.Start(
            "night-shift",
            "--script",
            "--speed",
            "0.001",
            "--set",
            $"punch.format={format}"
        );
        await served.Send("break on message TOTALS");
        await served.Send("speed max");
        var frame = await Get("state");
        while ((bool)frame["running"])
            frame = await Get($"state?after={frame["version"]}");

        // A digit is one hole, in the row of its value. Row 9 is the lowest.
        var text = (string)frame["card"]["text"];
        Assert.Contains(text, File.ReadAllLines(Repository.Example("night-shift", "stock.txt")));
        Assert.Equal(
            text[..5].Select(digit => 1 << ('9' - digit)),
            frame["card"]["columns"].AsArray().Take(5).Select(column => (int)column)
        );

        await served.Send("step back");
        var (now, timeline) = ((long)(await Get("state"))["now"], await Get("timeline"));
        Assert.Equal(now, (long)(await Get("state"))["now"]);
        Assert.InRange((long)timeline["detail"]["from"], 0, now - Duration.Second);

        async Task<JsonNode> Get(string route) => JsonNode.Parse(await served.Client.GetStringAsync(route));
    }

    [Fact]
    public async Task A_client_that_stalls_does_not_hold_up_the_run_and_Ctrl_C_writes_its_files()
    {
        await using var served = await Served.Start("list-deck", "--script", "--speed", "0.001");
        using TcpClient neverReads = new() { ReceiveBufferSize = 1024 },
            neverSends = new();
        var (path, host) = (served.Address.AbsolutePath, $"HTTP/1.1\r\nHost: {served.Address.Authority}\r\n");
        await Write(
            neverReads,
            string.Concat(Enumerable.Repeat($"GET {path}state {host}\r\nGET {path}boss/libraries.js {host}\r\n", 50))
        );
        await Write(neverSends, $"POST {path}command?line=load+x&file=x {host}Content-Length: 1000\r\n\r\nONLY THIS");

        await served.Send("speed max");
        await served.UntilShown("typed", "TAPEPRNT DONE");
        Assert.Contains("TAPEPRNT DONE", await served.Client.GetStringAsync("output/typewriter.log"));
        await served.Stop();

        Assert.Equal(
            File.ReadAllLines(Repository.Example("list-deck", "deck.txt")),
            served.Scratch.Lines("out/printer.txt")
        );

        async Task Write(TcpClient client, string text)
        {
            await client.ConnectAsync(IPAddress.Loopback, served.Address.Port);
            await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(text));
        }
    }
}
