using System.Net;
using System.Security.Cryptography;
using System.Text;
using BossActors.Host.Common;
using BossActors.Host.Live;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace BossActors.Host.Web;

/// <summary>
/// The web server of the machine room. It listens on loopback, and lets in only requests that have its token and come
/// from its own page.
/// </summary>
internal sealed class WebServer(SessionHolder sessions)
{
    public const int LargestUpload = 32 << 20;
    private const int TokenDigits = 32;

    private readonly string token = RandomNumberGenerator.GetHexString(TokenDigits, lowercase: true);
    private readonly WebRoutes routes = new(sessions);

    /// <summary>Serves until Ctrl-C, and then ends the session that is going on.</summary>
    /// <param name="first">
    /// Starts the session that the command line asks for, once the port is known to be free.
    /// </param>
    public static async Task Serve(
        int port,
        SessionHolder sessions,
        Func<Task<LiveSession?>> first,
        Terminal terminal,
        CancellationToken interrupted
    )
    {
        var server = new WebServer(sessions);
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.Services.AddSingleton<IHostLifetime, NoSignals>();
        builder
            .WebHost.UseKestrelCore()
            .ConfigureKestrel(kestrel =>
            {
                kestrel.Listen(IPAddress.Loopback, port);
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = LargestUpload;
            });
        await using var app = builder.Build();
        app.Run(server.Answer);
        try
        {
            await app.StartAsync(CancellationToken.None);
        }
        catch (Exception error) when (error is IOException or System.Net.Sockets.SocketException)
        {
            throw new IOException(
                $"port {port} cannot be used: {error.GetBaseException().Message}; choose another --port, or leave it out",
                error
            );
        }

        await sessions.Enter(first);
        terminal.Line($"The machine room is at {app.Urls.First()}/{server.token}/");
        terminal.Line("Whoever has that address can work the machine. Ctrl-C ends the run and writes its files.");
        await sessions.Close(interrupted);
        await app.StopAsync(new CancellationToken(canceled: true));
    }

    private static Task Refuse(HttpContext context, int status, string why)
    {
        context.Response.StatusCode = status;
        context.Response.ContentType = WebRoutes.PlainText;
        return context.Response.WriteAsync(why);
    }

    private async Task Answer(HttpContext context)
    {
        var headers = context.Response.Headers;
        headers.CacheControl = "no-store";
        headers.XContentTypeOptions = "nosniff";
        headers["Referrer-Policy"] = "same-origin";
        headers.ContentSecurityPolicy = WebRoutes.Policy;
        var parts = (context.Request.Path.Value ?? "").Split('/', 3);
        try
        {
            if (Objection(context.Request, parts.ElementAtOrDefault(1) ?? "") is { } objection)
                await Refuse(context, StatusCodes.Status403Forbidden, objection);
            else if (parts is not [_, _, var route])
                context.Response.Redirect($"/{token}/");
            else if (!await routes.Answer(route, context))
                await Refuse(context, StatusCodes.Status404NotFound, "there is no such page");
        }
        catch (InputException error)
        {
            await Refuse(context, StatusCodes.Status400BadRequest, error.Message);
        }
        catch (BadHttpRequestException error) when (error.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            await Refuse(context, error.StatusCode, $"the file is larger than the limit of {LargestUpload >> 20} MB");
        }
        catch (Exception error)
            when (error is IOException or InvalidDataException or UnauthorizedAccessException
                && !context.Response.HasStarted
            )
        {
            await Refuse(context, StatusCodes.Status500InternalServerError, error.Message);
        }
    }

    // The host name is checked because another site's name can be made to resolve to loopback.
    private string? Objection(HttpRequest request, string offered) =>
        request.Host.Host is not ("127.0.0.1" or "localhost") ? "this server answers only to 127.0.0.1 and localhost"
        : request.Headers.Origin.Count > 0 && request.Headers.Origin != $"http://{request.Host}"
            ? "requests from other sites are refused"
        : !CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(offered), Encoding.UTF8.GetBytes(token))
            ? "use the whole address that boss serve printed, with its token"
        : null;

    /// <summary>Leaves Ctrl-C to the program, which has a run to end first.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
