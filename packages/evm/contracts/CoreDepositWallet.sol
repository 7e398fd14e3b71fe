pragma solidity ^0.8.28;

import {CoreWriter} from "./CoreWriter.sol";
import {Usdc} from "./Usdc.sol";

/// Core's USDC is linked to this contract, which holds the ERC-20 that stands for it.
contract CoreDepositWallet {
    /// Core reads this as it does an ERC-20's.
    event Transfer(address indexed from, address indexed to, uint256 amount);
    event Withdraw(address indexed to, uint256 value);
    event SendAsset(address indexed coreRecipient, uint64 coreAmount, uint32 destinationDex);
    event NewCoreAccountFeeApplied(
        address indexed coreRecipient, uint64 newCoreAccountFee, uint256 evmDepositAmount, uint64 coreSentAmount
    );
    event CrossChainWithdraw(
        address indexed from, bytes32 indexed to, uint256 value, uint32 destinationDomain, uint64 indexed coreNonce
    );

    CoreWriter private constant CORE_WRITER = CoreWriter(0x3333333333333333333333333333333333333333);
    address private constant CORE_USER_EXISTS = address(0x810);
    bytes4 private constant SEND_ASSET = 0x0100000d;
    uint32 private constant SPOT = type(uint32).max;
    uint64 private constant CORE_WEI_PER_UNIT = 100;
    /// In Core's wei. It pays the activation fee that Core takes from this contract.
    uint64 public constant newCoreAccountFee = 1e8;

    Usdc public token;
    address public tokenSystemAddress;

    modifier onlyCore() {
        require(msg.sender == tokenSystemAddress, "Only the system address may call this");
        _;
    }

    function enabledDestinationDexes(uint32 dex) public pure returns (bool) {
        return dex == 0;
    }

    function deposit(uint256 amount, uint32 destinationDex) external {
        depositFor(msg.sender, amount, destinationDex);
    }

    function depositFor(address recipient, uint256 amount, uint32 destinationDex) public {
        token.transferFrom(msg.sender, address(this), amount);
        credit(recipient, amount, destinationDex);
    }

    function depositWithAuth(
        uint256 amount,
        uint256 validAfter,
        uint256 validBefore,
        bytes32 nonce,
        uint8 v,
        bytes32 r,
        bytes32 s,
        uint32 destinationDex
    ) external {
        token.receiveWithAuthorization(msg.sender, address(this), amount, validAfter, validBefore, nonce, v, r, s);
        credit(msg.sender, amount, destinationDex);
    }

    function transfer(address to, uint256 amount) external onlyCore returns (bool) {
        token.transfer(to, amount);
        emit Withdraw(to, amount);
        return true;
    }

    /// No other chain stands behind this one, so nothing is minted for what is burned here.
    function coreReceiveWithData(address from, bytes32 to, uint32 domain, uint256 amount, uint64 nonce, bytes calldata)
        external
        onlyCore
    {
        token.burn(amount);
        emit CrossChainWithdraw(from, to, amount, domain, nonce);
    }

    function credit(address recipient, uint256 amount, uint32 dex) private {
        require(amount > 0, "The amount is zero");
        bool isSystem = recipient == tokenSystemAddress || recipient == address(this);
        require(recipient != address(0) && !isSystem, "The recipient could not use it");
        if (!enabledDestinationDexes(dex)) {
            emit Transfer(recipient, tokenSystemAddress, amount);
            return;
        }

        // The whole supply fits in 64 bits of Core's wei.
        uint64 coreWei = uint64(amount) * CORE_WEI_PER_UNIT;
        (, bytes memory exists) = CORE_USER_EXISTS.staticcall(abi.encode(recipient));
        if (!abi.decode(exists, (bool))) {
            require(coreWei > newCoreAccountFee, "The amount does not cover a new account's fee");
            coreWei -= newCoreAccountFee;
            emit NewCoreAccountFeeApplied(recipient, newCoreAccountFee, amount, coreWei);
        }
        emit Transfer(address(this), tokenSystemAddress, amount);
        uint64 tokenIndex = uint64(uint160(tokenSystemAddress));
        bytes memory fields = abi.encode(recipient, address(0), SPOT, dex, tokenIndex, coreWei);
        CORE_WRITER.sendRawAction(bytes.concat(SEND_ASSET, fields));
        emit SendAsset(recipient, coreWei, dex);
    }
}
