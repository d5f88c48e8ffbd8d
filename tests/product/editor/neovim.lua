-- Types into Neovim as an author would, and waits after each step for what the author would see.

if vim.lsp.config then
  dofile("manual.lua")
else
  -- The manual's lines need Neovim 0.11, and Debian 12 has 0.7.
  vim.api.nvim_create_autocmd("FileType", {
    pattern = "yaml",
    callback = function()
      vim.lsp.buf_attach_client(0, vim.lsp.start_client({ cmd = { "mpn", "lsp" } }))
      vim.bo.omnifunc = "v:lua.vim.lsp.omnifunc"
    end,
  })
end
vim.o.completeopt = "menuone"
vim.ui.select = function(items, _, choose) choose(items[1], 1) end

local function has_faults(wanted)
  return function()
    local told = {}
    for _, found in ipairs(vim.diagnostic.get(0)) do
      table.insert(told, found.code .. " " .. vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col))
    end
    return table.concat(told, ", ") == wanted
  end
end

local function has_line(number, words)
  return function() return vim.fn.getline(number):find(words, 1, true) end
end

local steps = {
  { "", has_faults("unknown-key fro, no-duration text: Two") },
  { "2G:lua vim.lsp.buf.code_action()<CR>", has_faults("no-duration text: Two") },
  { "Go<C-u>    unt<C-x><C-o>", has_line(5, "until: ") },
  { "<C-y>ne<C-x><C-o>", has_line(5, "next") },
  { "<Esc>", has_faults("") },
  { "4G$:lua vim.lsp.buf.rename('opening')<CR>", has_line(2, "opening") },
  { ":wq<CR>", function() return false end },
}

local function take(index, tries)
  if tries == 0 then
    vim.api.nvim_input(steps[index][1])
  elseif steps[index][2]() then
    return take(index + 1, 0)
  elseif tries > 6000 then
    io.stderr:write("stuck at step ", index, vim.inspect(vim.fn.getline(1, "$")), vim.inspect(vim.diagnostic.get(0)))
    os.exit(1)
  end
  vim.defer_fn(function() take(index, tries + 1) end, 20)
end

vim.defer_fn(function() take(1, 0) end, 0)
